import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { findCaller } from '../api/callers.js';
import { send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { showTime, toInstant } from '../model/time.js';
import type { Decision } from '../model/types.js';
import { ApiDetails, Form } from '../ui/controls.js';
import { Checkbox, TextField } from '../ui/fields.js';
import { describeCaller, describeOutcome, describeWhy } from '../words/calls.js';

interface Props {
  owner: Owner;
  tried: Decision | undefined;
  onTried(decision: Decision | undefined): void;
}

export function TryForm({ owner, tried, onTried }: Props): VNode {
  const [call, setCall] = useState({ from: '', at: '', name: '', to: '', busy: false });
  const [isRecorded, setRecorded] = useState(false);
  const edit = (fields: Partial<typeof call>): void => setCall({ ...call, ...fields });

  async function tryCall(): Promise<void> {
    onTried(undefined);
    if (isRecorded && call.at)
      throw new Error('A call can only be recorded as happening now. Empty the time, or untick the box.');
    const [from] = (await findCaller(owner, call.from)).numbers;
    // The service reads a time on the phone's clock only if the phone has a time zone.
    const at = call.at && !owner.view.timeZone ? toInstant(call.at, owner.zone) : call.at;
    const body = { ...call, from, at: at || undefined, name: call.name || undefined, to: call.to || undefined };
    await owner.reload();
    const path = `${owner.path}/${isRecorded ? 'advertise' : 'preview'}`;
    onTried((await send<Decision>({ method: 'POST', path, body })).body);
  }

  return (
    <>
      <p class="note">
        {isRecorded ? 'Nothing rings, but it counts as a real call.' : 'Nothing rings, and nothing is kept.'}
      </p>
      <Form name="The call to try" submit="Try" onSubmit={tryCall}>
        <div class="fields wide">
          <TextField
            label="Caller"
            placeholder="Hidden, if empty"
            value={call.from}
            onChange={(from) => edit({ from })}
          />
          <TextField label="At (now if empty)" type="datetime-local" value={call.at} onChange={(at) => edit({ at })} />
        </div>
        <Checkbox label="Record it under Calls" value={isRecorded} onChange={setRecorded} />
        <details>
          <summary>More about the call</summary>
          <div class="fields">
            <TextField label="The caller's name" value={call.name} onChange={(name) => edit({ name })} />
            <TextField
              label="The number they dial"
              placeholder="Yours"
              value={call.to}
              onChange={(to) => edit({ to })}
            />
          </div>
          <Checkbox label="You are on another call" value={call.busy} onChange={(busy) => edit({ busy })} />
        </details>
      </Form>
      <div id="try-result" role="status">
        {tried && (
          <>
            <p>
              <bdi>{owner.local(describeCaller(tried.caller))}</bdi>, {showTime(tried.at, owner.zone)}:{' '}
              <strong>{owner.local(describeOutcome(tried.announcement))}</strong>
            </p>
            <p class="note">{describeWhy(tried)}</p>
          </>
        )}
      </div>
      {tried && <ApiDetails value={tried} />}
    </>
  );
}
