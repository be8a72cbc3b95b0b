import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { launch, ROOT } from './process.js';
import { unpacked } from './unpacked.js';

/** `npm run test:kamailio6` names one that it has unpacked. */
export const KAMAILIO_ROOT = process.env.KAMAILIO_ROOT ?? '/';

/** It is free for TCP too, on which the stock proxy also listens. */
export async function freeUdpPort() {
  const probe = createSocket('udp4').bind(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  const tcpProbe = createServer().listen(port, '127.0.0.1');
  const isFree = await once(tcpProbe, 'listening').then(
    () => true,
    () => false,
  );
  await Promise.all([probe, tcpProbe].map((each) => new Promise((done) => each.close(done))));
  return isFree ? port : freeUdpPort();
}

/** With the default buffers, packets are lost whenever a shared machine stalls for a tenth of a second under load. */
const UDP_BUFFER_BYTES = `${4 * 2 ** 20}`;

/** Kamailio with the config from the docs. SIPp repeats its INVITE until the proxy is up. */
export async function startKamailio(folder, defines, options = {}) {
  const { config = `${ROOT}docs/kamailio/kamailio.cfg`, port = await freeUdpPort(), withTcp = false } = options;
  const definitions = Object.entries(defines).flatMap(([name, value]) => ['-A', `${name}="${value}"`]);
  const listenOnTcp = withTcp ? ['-l', `tcp:127.0.0.1:${port}`] : [];
  const args = ['-f', config, '-l', `udp:127.0.0.1:${port}`, ...listenOnTcp, '-Y', folder, '-m', '256', '-DD', '-E'];
  const { command, modules } = unpacked(KAMAILIO_ROOT, 'kamailio');
  const [program, ...loading] = command;
  return { port, ...launch(program, [...loading, '-L', modules, ...args, '-b', UDP_BUFFER_BYTES, ...definitions]) };
}

export const sipp = (folder, port, ...args) =>
  launch(
    'sipp',
    ['-i', '127.0.0.1', '-ci', '127.0.0.1', '-p', `${port}`, '-nostdin', '-buff_size', UDP_BUFFER_BYTES, ...args],
    { cwd: folder },
  );

export function messagesIn(log) {
  const text = existsSync(log) ? readFileSync(log, 'utf8') : '';
  return text
    .split(/^-{20,}.*\n/m)
    .filter((entry) => /^UDP message received/.test(entry))
    .map((entry) => {
      const [line, ...headers] = entry.split(/\r?\n\r?\n/)[1].split(/\r?\n/);
      const all = (name) =>
        headers.filter((header) => header.startsWith(`${name}: `)).map((header) => header.slice(name.length + 2));
      return { line, all };
    });
}

const ok = (attributes, tag, status = '200 OK') => `<send${attributes}><![CDATA[
SIP/2.0 ${status}
[last_Via:]
[last_Record-Route:]
[last_From:]
[last_To:]${tag}
[last_Call-ID:]
[last_CSeq:]
Contact: <sip:[local_ip]:[local_port]>
Content-Length: 0

]]></send>`;

// SIPp's own callee sends 180 and 200 at once. A proxy's workers may swap them, which SIPp's caller counts as a failure.
const CALLEE = `<?xml version="1.0"?>
<scenario name="callee"><recv request="INVITE"/>${ok(' retrans="500"', ';tag=[call_number]')}
<recv request="ACK" optional="true"/><recv request="BYE"/>${ok('', '')}<timewait milliseconds="2000"/></scenario>`;

const ringing = ok('', ';tag=[call_number]', '180 Ringing');

/** Rings and never answers. It says so again and again, as phones do, which starts a plain timer anew. */
export const NEVER_ANSWERS = `<?xml version="1.0"?>
<scenario name="rings"><recv request="INVITE"/><label id="again"/>${ringing}
<recv request="CANCEL" timeout="2000" ontimeout="again"/>${ok('', ';tag=[call_number]')}
${ok('', ';tag=[call_number]', '487 Request Terminated').replace('[last_CSeq:]', 'CSeq: 1 INVITE')}<recv request="ACK"/></scenario>`;

export const refuses = (status) => `<?xml version="1.0"?>
<scenario name="refuses"><recv request="INVITE"/>${ok('', ';tag=[call_number]', status)}<recv request="ACK"/></scenario>`;

export const refusesAfter = (provisional, status) =>
  refuses(status).replace(
    '"INVITE"/>',
    `"INVITE"/>${ok('', ';tag=[call_number]', provisional)}<pause milliseconds="100"/>`,
  );

export const answersAfter = (milliseconds) =>
  CALLEE.replace('"INVITE"/>', `"INVITE"/>${ringing}<pause milliseconds="${milliseconds}"/>`);

/** A SIPp that answers every call unless it is told otherwise, and remembers what it gets if it is asked to. */
export async function startCallee(folder, { trace = true, plays = CALLEE } = {}) {
  const port = await freeUdpPort();
  const log = join(folder, `callee-${port}.log`);
  writeFileSync(join(folder, `callee-${port}.xml`), plays);
  const running = sipp(
    folder,
    port,
    '-sf',
    `callee-${port}.xml`,
    // A call that is forwarded may come back with the same Call-ID, which SIPp would otherwise ignore.
    ...(trace ? ['-deadcall_wait', '0'] : []),
    ...(trace ? ['-trace_msg', '-message_file', log] : []),
  );
  const got = (method, callId) =>
    messagesIn(log).find(({ line, all }) => line.startsWith(method) && all('Call-ID')[0] === callId);
  return { ...running, port, got, invite: (callId) => got('INVITE', callId) };
}

const request = (method, uri, cseq, branch, headers) => `<send${method === 'ACK' ? '' : ' retrans="200"'}><![CDATA[
${method} ${uri} SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-${branch}
${headers.join('\n')}
Call-ID: [call_id]
CSeq: ${cseq} ${method}
Max-Forwards: 70
Content-Length: 0

]]></send>`;

const DIALLED = 'sip:[service]@[remote_ip]:[remote_port]';

/** A scenario that fails unless its call ends with this status. For 487, the caller hangs up once it rings. */
export function scenario(from, status, headers = [], { uri = DIALLED, talk = 0 } = {}) {
  const opening = [`From: ${from};tag=[call_number]`, `To: <${DIALLED}>`];
  const answered = [opening[0], `${opening[1]}[peer_tag_param]`];
  const inDialog = (method, cseq) => request(method, '[next_url]', cseq, method, [...answered, '[routes]']);
  const steps = [
    request('INVITE', uri, 1, 'invite', [...opening, 'Contact: <sip:caller@[local_ip]:[local_port]>', ...headers]),
    '<recv response="100" optional="true"/>',
    '<recv response="183" optional="true"/>',
    status === 487
      ? `<recv response="180"/>${request('CANCEL', uri, 1, 'invite', opening)}<recv response="200"/>`
      : '<recv response="180" optional="true"/>',
    `<recv response="${status}" rrs="true"/>`,
  ];
  if (status !== 200) steps.push(request('ACK', uri, 1, 'invite', answered));
  else {
    steps.push(inDialog('ACK', 1));
    if (talk) steps.push(`<pause milliseconds="${talk}"/>`);
    steps.push(inDialog('BYE', 2), '<recv response="200"/>');
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n<scenario name="caller">${steps.join('\n')}</scenario>`;
}

/** Tells the proxy's registrar that a user is at this contact. */
export async function register(folder, proxy, user, contact, headers = []) {
  const own = [`From: <${DIALLED}>;tag=1`, `To: <${DIALLED}>`, `Contact: <${contact}>`, ...headers];
  const send = request('REGISTER', 'sip:[remote_ip]:[remote_port]', 1, 'register', own);
  const port = await freeUdpPort();
  const file = join(folder, `register-${port}.xml`);
  writeFileSync(file, `<?xml version="1.0"?>\n<scenario name="register">${send}<recv response="200"/></scenario>`);
  const client = sipp(folder, port, '-sf', file, '-s', user, '-m', '1', `127.0.0.1:${proxy.port}`);
  if ((await client.exited) !== 0) throw new Error(`${user} could not register.\n${proxy.output()}`);
}

let calls = 0;

/** Places one call with SIPp, and gives its Call-ID and final reply. */
export async function placeCall(folder, proxy, phone, { from, status = 200, headers, address = '127.0.0.1', ...rest }) {
  const callId = `call-${++calls}`;
  const [file, log] = [join(folder, `${callId}.xml`), join(folder, `${callId}.log`)];
  writeFileSync(file, scenario(from, status, headers, rest));
  const options = [
    '-i',
    address,
    '-m',
    '1',
    '-cid_str',
    callId,
    '-timeout',
    '40s',
    '-timeout_error',
    '-trace_msg',
    '-message_file',
    log,
  ];
  const caller = sipp(folder, await freeUdpPort(), '-sf', file, '-s', phone, ...options, `127.0.0.1:${proxy.port}`);
  if ((await caller.exited) !== 0)
    throw new Error(`The call did not end with ${status}.\n${caller.output().slice(0, 1_500)}\n${proxy.output()}`);
  return { callId, reply: messagesIn(log).find(({ line }) => line.startsWith(`SIP/2.0 ${status}`)) };
}
