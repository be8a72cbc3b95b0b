// Tells a SIPp when the event that its scenario waits for has happened, so that no test waits a fixed time for it.
import { createSocket } from 'node:dgram';
import { setTimeout as sleep } from 'node:timers/promises';

const cueFor = (callId, count) =>
  [
    'INFO sip:cue@127.0.0.1 SIP/2.0',
    `Via: SIP/2.0/UDP 127.0.0.1:9;branch=z9hG4bK-cue-${count}`,
    'From: <sip:cue@127.0.0.1>;tag=cue',
    'To: <sip:cue@127.0.0.1>',
    `Call-ID: ${callId}`,
    `CSeq: ${count} INFO`,
    'Content-Length: 0\r\n\r\n',
  ].join('\r\n');

/** Runs until every cue of the scenario has been given, or SIPp has ended. `log` gives Asterisk's log since it began. */
export async function giveCues(sipp, scenario, log) {
  const patterns = [...scenario.matchAll(/<!-- cue (\S+) -->/g)].map(([, source]) => new RegExp(atob(source)));
  const isRunning = () => sipp.child.exitCode === null && sipp.child.signalCode === null;
  // A scenario takes its first cue only once the call is up.
  const callId = () =>
    sipp
      .received()
      .find(({ line }) => /^(SIP\/2.0 200|ACK)/.test(line))
      ?.all('Call-ID')[0];
  let position = 0;
  for (const [count, pattern] of patterns.entries()) {
    const findLine = () => pattern.exec(log().slice(position));
    // The pause comes first, so that SIPp has gone on to its next step.
    do await sleep(20);
    while (isRunning() && !(callId() && findLine()));
    if (!isRunning()) return;

    position += findLine().index + findLine()[0].length;
    const socket = createSocket('udp4');
    socket.send(cueFor(callId(), count + 1), sipp.port, sipp.address, () => socket.close());
  }
}
