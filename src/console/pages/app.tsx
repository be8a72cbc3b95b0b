// Signs in, and picks or creates the phone or policy that the page shows.
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { hasToken, setToken } from '../api/client.js';
import { readDirectory } from '../api/directory.js';
import type { Kind, OwnerAddress } from '../api/owner.js';
import { Button, ErrorLine } from '../ui/controls.js';
import { SelectField } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';
import { nameWithId } from '../words/lists.js';
import { Create } from './create.js';
import { OwnerPage } from './owner-page.js';
import { SignIn } from './sign-in.js';

const LISTED_AT_ONCE = 100;
const MORE = 'more';

// The address of the page ends in #alice for a phone, and in #policy/office for a policy. No id holds a slash.
const hashOf = ({ kind, id }: OwnerAddress): string =>
  `#${kind === 'policy' ? 'policy/' : ''}${encodeURIComponent(id)}`;

function addressIn(hash: string): OwnerAddress | undefined {
  const [, policy, id] = /^#(policy\/)?((?:[\w.@+-]|%40|%2B)+)$/i.exec(hash) ?? [];
  return id ? { kind: policy ? 'policy' : 'phone', id: decodeURIComponent(id) } : undefined;
}

function signOut(): void {
  setToken(null);
  location.replace('.');
}

export function App(): VNode {
  const [count, setCount] = useState(LISTED_AT_ONCE);
  const [attempt, setAttempt] = useState(0);
  const [creating, setCreating] = useState<Kind>();
  const [createdHash, setCreatedHash] = useState<string>();
  const readAgain = (): void => setAttempt((number) => number + 1);

  const loaded = useLoad(async () => {
    const wanted = addressIn(location.hash);
    const directory = await readDirectory(count, wanted);
    const shown = directory.entries.find((entry) => wanted && hashOf(entry) === hashOf(wanted)) ?? directory.entries[0];
    return { ...directory, shown };
  }, [count, attempt]);
  const { signIn, isAdmin = false, entries = [], hasMore, shown } = loaded.value ?? {};

  useEffect(() => {
    addEventListener('hashchange', readAgain);
    return () => removeEventListener('hashchange', readAgain);
  }, []);

  useLayoutEffect(() => {
    // With no phone named in the address, a reload or a new phone could otherwise bring up another.
    if (shown) history.replaceState(null, '', hashOf(shown));
  }, [shown]);

  function pick(choice: string): void {
    if (choice === MORE) setCount(count + LISTED_AT_ONCE);
    else location.hash = choice;
  }

  function onCreated(address: OwnerAddress): void {
    setCreating(undefined);
    setCreatedHash(hashOf(address));
    pick(hashOf(address));
    readAgain();
  }

  const choices = entries.map(
    (entry) => [hashOf(entry), `${entry.kind === 'policy' ? 'Policy: ' : ''}${nameWithId(entry)}`] as const,
  );
  const toCreate = creating ?? (isAdmin && !shown && !loaded.isLoading ? 'phone' : undefined);
  return (
    <>
      <header>
        <h1>Ringstack</h1>
        {shown && (
          <SelectField
            label="Showing"
            choices={hasMore ? [...choices, [MORE, 'More…']] : choices}
            value={hashOf(shown)}
            onChange={pick}
          />
        )}
        <nav class="row actions">
          {isAdmin && <Button label="New phone" look="link" onClick={() => setCreating('phone')} />}
          {isAdmin && <Button label="New policy" look="link" onClick={() => setCreating('policy')} />}
          <a href="docs">API (Swagger)</a>
          {hasToken() && !signIn && <Button label="Sign out" look="link" onClick={signOut} />}
        </nav>
      </header>
      <main>
        {loaded.error && (
          <div class="banner">
            <ErrorLine error={loaded.error} />
            <Button label="Try again" onClick={readAgain} />
          </div>
        )}
        {signIn && <SignIn refusal={loaded.isLoading ? undefined : signIn.refusal} onToken={readAgain} />}
        {toCreate && (
          <Create
            key={toCreate}
            kind={toCreate}
            onCreated={onCreated}
            onCancel={creating && (() => setCreating(undefined))}
          />
        )}
        {shown && (
          <OwnerPage
            key={hashOf(shown)}
            address={shown}
            isAdmin={isAdmin}
            isNew={hashOf(shown) === createdHash}
            onGone={readAgain}
            onName={(name) => isAdmin && name !== shown.name && readAgain()}
          />
        )}
      </main>
    </>
  );
}
