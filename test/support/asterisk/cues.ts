// Tells a SIPp when the event that its scenario waits for has happened, so that no test waits a fixed time for it.
import { createSocket } from 'node:dgram';
import { setTimeout as sleep } from 'node:timers/promises';

let cues = 0;

/** Undefined until its call is up, which is when a scenario can take a cue. */
export const callIdOf = (sipp) =>
  sipp
    .received()
    .find(({ line }) => /^(SIP\/2.0 200|ACK)/.test(line))
    ?.all('Call-ID')[0];

export function cue(sipp, ...headers) {
  const request = [
    'INFO sip:cue@127.0.0.1 SIP/2.0',
    `Via: SIP/2.0/UDP 127.0.0.1:9;branch=z9hG4bK-cue-${++cues}`,
    'From: <sip:cue@127.0.0.1>;tag=cue',
    'To: <sip:cue@127.0.0.1>',
    `Call-ID: ${callIdOf(sipp)}`,
    `CSeq: ${cues} INFO`,
    ...headers,
    'Content-Length: 0\r\n\r\n',
  ];
  const socket = createSocket('udp4');
  socket.send(request.join('\r\n'), sipp.port, sipp.address, () => socket.close());
}

/** Runs until every cue of the scenario has been given, or SIPp has ended. `log` gives Asterisk's log since it began. */
export async function giveCues(sipp, scenario, log) {
  const patterns = [...scenario.matchAll(/<!-- cue (\S+) -->/g)].map(([, source]) => new RegExp(atob(source)));
  const isRunning = () => sipp.child.exitCode === null && sipp.child.signalCode === null;
  let position = 0;
  for (const pattern of patterns) {
    const findLine = () => pattern.exec(log().slice(position));
    // The pause comes first, so that SIPp has gone on to its next step.
    do await sleep(20);
    while (isRunning() && !(callIdOf(sipp) && findLine()));
    if (!isRunning()) return;

    position += findLine().index + findLine()[0].length;
    cue(sipp);
  }
}
