// Signs in, and picks or creates the phone or policy that the page shows.
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { hasToken, setToken } from '../api/client.js';
import { readDirectory } from '../api/directory.js';
import type { Kind, OwnerAddress } from '../api/owner.js';
import { Button, ErrorLine } from '../ui/controls.js';
import { useLoad } from '../ui/hooks.js';
import { quoted } from '../words/lists.js';
import { addressIn, hashOf, viewIn, withoutView } from './address.js';
import { Create } from './create.js';
import { OwnerPage } from './owner-page.js';
import { Picker } from './picker.js';
import { SignIn } from './sign-in.js';

const LISTED_AT_ONCE = 1_000;

function signOut(): void {
  setToken(null);
  location.replace('.');
}

export function App(): VNode {
  const [count, setCount] = useState(LISTED_AT_ONCE);
  const [attempt, setAttempt] = useState(0);
  const [creating, setCreating] = useState<Kind>();
  const [createdHash, setCreatedHash] = useState<string>();
  const [hash, setHash] = useState(location.hash);
  const readAgain = (): void => setAttempt((number) => number + 1);

  const loaded = useLoad(async () => {
    const hash = withoutView(location.hash);
    const wanted = addressIn(hash);
    const directory = await readDirectory(count, wanted);
    if (hash === '') return { ...directory, shown: directory.entries[0], missing: undefined };
    // No other takes the place of one that is missing, or the next click would change someone else's phone.
    const shown = directory.entries.find((entry) => wanted && hashOf(entry) === hashOf(wanted));
    return {
      ...directory,
      shown,
      missing: shown || directory.signIn ? undefined : (wanted ?? { kind: 'phone', id: hash.slice(1) }),
    };
  }, [count, attempt, withoutView(hash)]);
  const { signIn, isAdmin = false, entries = [], hasMore, shown, missing } = loaded.value ?? {};

  useLayoutEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  useLayoutEffect(() => {
    // With no phone named in the address, a reload or a new phone could otherwise bring up another.
    if (shown && location.hash === '') location.replace(hashOf(shown));
  }, [shown]);

  function onCreated(address: OwnerAddress): void {
    setCreating(undefined);
    setCreatedHash(hashOf(address));
    location.hash = hashOf(address);
    readAgain();
  }

  const toCreate = creating ?? (isAdmin && entries.length === 0 && !loaded.isLoading ? 'phone' : undefined);
  return (
    <>
      <header>
        <h1>Ringstack</h1>
        {entries.length > 0 && (
          <Picker
            entries={entries}
            shown={shown}
            onMore={hasMore ? () => setCount(count + LISTED_AT_ONCE) : undefined}
          />
        )}
        <div class="row actions">
          {isAdmin && <Button label="New phone" look="link" onClick={() => setCreating('phone')} />}
          {isAdmin && <Button label="New policy" look="link" onClick={() => setCreating('policy')} />}
          <a href="docs">API (Swagger)</a>
          {hasToken() && !signIn && <Button label="Sign out" look="link" onClick={signOut} />}
        </div>
      </header>
      <main>
        {loaded.error && (
          <div class="banner">
            <ErrorLine error={loaded.error} />
            <Button label="Try again" onClick={readAgain} />
          </div>
        )}
        {missing && (
          <p id="missing" class="banner warning" role="status">
            There is no {missing.kind} {quoted(missing.id)}
            {isAdmin ? '. It may have been deleted.' : ' that your key reaches.'}
            {entries.length > 0 && ' Choose one above.'}
          </p>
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
            view={viewIn(hash)}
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
