// What SIPp does as a caller or as a phone. These calls carry audio, since Asterisk takes no call without it.

const SDP = [
  'Content-Type: application/sdp',
  'Content-Length: [len]',
  '',
  'v=0',
  'o=- 1 1 IN IP4 [local_ip]',
  's=-',
  'c=IN IP4 [local_ip]',
  't=0 0',
  'm=audio [media_port] RTP/AVP 8 101',
  'a=rtpmap:101 telephone-event/8000',
];
const EMPTY = ['Content-Length: 0', ''];
const CONTACT = 'Contact: <sip:sipp@[local_ip]:[local_port]>';
const PROVISIONAL = [100, 180, 181, 183];
const REFUSALS = [302, 400, 403, 404, 408, 480, 483, 486, 488, 500, 503, 513, 603, 607, 608];

const message = (lines, attributes = '') => `<send ${attributes}><![CDATA[\n${lines.join('\n')}\n]]></send>`;
const on = (statuses, label) => statuses.map((each) => `<recv response="${each}" optional="true" next="${label}"/>`);
const sound = (name) => `<nop><action><exec play_pcap_audio="/usr/share/sip-tester/${name}.pcap"/></action></nop>`;

function reply(status, { rest = EMPTY, cseq = '[last_CSeq:]', tag = ';tag=[call_number]', attributes } = {}) {
  const echoed = ['[last_Via:]', '[last_Record-Route:]', '[last_From:]', `[last_To:]${tag}`, '[last_Call-ID:]', cseq];
  const contact = rest.some((line) => line.startsWith('Contact')) ? [] : [CONTACT];
  return message([`SIP/2.0 ${status}`, ...echoed, ...contact, ...rest], attributes);
}
const agree = (attributes?) => reply('200 OK', { tag: '', attributes });

// Steps for either side, once the call is up.
export const wait = (milliseconds) => `<pause milliseconds="${milliseconds}"/>`;
export const press = (digit) => sound(`dtmf_2833_${digit}`);
export const speak = () => sound('g711a');

/**
 * Waits until Asterisk's log has a line that fits, after the line of the cue before.
 * SIPp can wait only for a message, so cues.ts finds the pattern in the scenario, and sends one.
 */
export const after = (pattern) => `<!-- cue ${btoa(pattern.source)} --><recv request="INFO"/>`;
export const hears = (prompt) => after(new RegExp(`Playing '${prompt}`));
export const runs = (application) => after(new RegExp(`Executing .* ${application}\\(`));
export const isConnected = after(/joined '.*' basic-bridge/);
/** Presses one digit at each try of screening. */
export const presses = (...digits) => digits.flatMap((digit) => [hears('to-call-this-number'), press(digit)]);
export const failsTwice = [...presses(1), hears('digits/'), press(2)];
/** Speaks for a moment once the recording has begun. */
export const saysName = [after(/x=0, open writing: .*ringstack-|Playing 'beep/), speak(), wait(800)];

// Whole parts for the side that is called.
const INVITED = `<recv request="INVITE" rrs="true"><action>
  <ereg regexp="[0-9]+" search_in="hdr" header="CSeq:" assign_to="number"/></action></recv>`;
const lastReply = (status, headers = []) =>
  `${reply(status, { cseq: 'CSeq: [$number] INVITE', rest: [...headers, ...EMPTY] })}<recv request="ACK"/>`;

export const refuses = (status, ...headers) => INVITED + lastReply(status, headers);
export const ringsOut = `${INVITED}${reply('180 Ringing')}<recv request="CANCEL"/>${reply('200 OK')}${lastReply('487 Terminated')}`;
/** Picks up, takes these steps, and waits for the other side to hang up. */
export const answers = (...steps) =>
  `<recv request="INVITE"/>${reply('200 OK', { rest: SDP, attributes: 'retrans="200"' })}
  <recv request="ACK"/>${steps.join('')}<recv request="BYE"/>${agree()}`;

const PICKS_UP = `<recv request="INVITE" rrs="true"><action>
  <ereg regexp=".*" search_in="hdr" header="From:" assign_to="from"/>
  <ereg regexp=".*" search_in="hdr" header="To:" assign_to="to"/></action></recv>
  ${reply('200 OK', { rest: SDP, attributes: 'retrans="200"' })}<recv request="ACK"/>`;

function requestFromPhone(method, ...headers) {
  const via = 'Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]';
  const dialog = ['From:[$to];tag=[call_number]', 'To:[$from]', '[last_Call-ID:]', `CSeq: 1 ${method}`];
  return message([`${method} [next_url] SIP/2.0`, via, ...dialog, ...headers, ...EMPTY]);
}

/** Picks up, takes these steps, and hangs up. */
export const hangsUp = (...steps) => `${PICKS_UP}${steps.join('')}${requestFromPhone('BYE')}<recv response="200"/>`;

/** Picks up, and transfers the call when the test gives it a cue with a Refer-To. */
export const transfers = `${PICKS_UP}<recv request="INFO"/>
  ${requestFromPhone('REFER', CONTACT, '[last_Refer-To:]', 'Refer-Sub: false')}<recv response="202"/>`;

/**
 * A caller who takes `steps` once the call is up, and then waits `stays` milliseconds for the other side to hang up.
 * With `givesUp`, they hang up as soon as it rings.
 */
export function dials(uri, { from, headers = [], steps = [], stays = 100, givesUp = false }) {
  function request(method, target, cseq, transaction, { isInDialog = true, rest = EMPTY } = {}) {
    const lines = [
      `${method} ${target} SIP/2.0`,
      `Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-[pid]-[call_number]-${transaction}`,
      `From: ${from};tag=[pid]-[call_number]`,
      `To: <${uri}>${isInDialog ? '[peer_tag_param]' : ''}`,
      ...(target === uri ? [] : ['[routes]']),
      'Call-ID: [call_id]',
      `CSeq: ${cseq} ${method}`,
      'Max-Forwards: 70',
      CONTACT,
    ];
    return message([...lines, ...rest], method === 'ACK' ? '' : 'retrans="500"');
  }
  const invite = request('INVITE', uri, 1, 'invite', { isInDialog: false, rest: [...headers, ...SDP] });
  const acknowledgeRefusal = request('ACK', uri, 1, 'invite');
  if (givesUp) {
    const cancel = request('CANCEL', uri, 1, 'invite', { isInDialog: false });
    const ringing = '<recv response="100" optional="true"/><recv response="180"/>';
    return `${invite}${ringing}${cancel}<recv response="200"/><recv response="487"/>${acknowledgeRefusal}`;
  }
  return [
    invite,
    '<label id="ringing"/>',
    ...on(PROVISIONAL, 'ringing'),
    ...on(REFUSALS, 'refused'),
    '<recv response="200" rrs="true"/>',
    request('ACK', '[next_url]', 1, 'ack'),
    ...steps,
    `<recv request="BYE" timeout="${stays}" ontimeout="leaving"/>${agree('next="over"')}`,
    `<label id="leaving"/>${request('BYE', '[next_url]', 2, 'bye')}<recv response="200" next="over"/>`,
    `<label id="refused"/>${acknowledgeRefusal}`,
    '<label id="over"/><nop/>',
  ].join('\n');
}
