// Things that people expect a route for, and the request that does each.

const PHONE = '/v1/phones/{id}';

const rule = (wish: string, body: string): string =>
  `${wish}, add a rule: PUT ${PHONE}/strategies/{name} with a body such as ${body}.`;
const quiet = (wish: string, body: string): string => `${wish}: PUT ${PHONE}/quiet with the body ${body}.`;

const BLOCK = [
  rule('To block a number', '{"strategy":"reject","when":[{"numbers":["+12025550143"]}]}'),
  'A PUT replaces the rule of that name, so give each number a name of its own, and DELETE that rule to unblock it.',
  'For a list, POST a number on each line to …/contacts/import?group=spam&nameless=true, and add a rule with the body',
  '{"strategy":"reject","when":[{"groups":["spam"]}]}. To see what is blocked, GET …/strategies and …/contacts?group=spam.',
].join(' ');

const QUIET_END = 'For an end, add "minutes":60 or "until":"07:00".';
const RING_FIRST = 'To let the phone ring first, use {"strategy":"no-answer","options":{"seconds":20}}';

/** Each pattern is held against what follows the phone in a path, such as "quiet/on". */
const WISHES: [guess: RegExp, advice: string][] = [
  [/^(quiet\/(off|false|disable|deactivate|stop)|unmute)\b/, quiet('To turn quiet mode off', '{"enabled":false}')],
  [/^(quiet\/)?(pause|snooze)\b/, quiet('To let the phone ring for a while', '{"enabled":false,"minutes":20}')],
  [
    /^(quiet\/)?(status|state)$/,
    `To see whether it is quiet, and what a caller would get: GET ${PHONE}/quiet. For the whole phone: GET ${PHONE}. For the service itself: GET /healthz.`,
  ],
  [/^(settings|config|info)$/, `Its settings are the phone itself: GET or PATCH ${PHONE}.`],
  [/^(un)?block|^(blacklist|denylist|spam)/, BLOCK],
  [
    /^(allow|whitelist|vip|favou?rite)/,
    rule(
      'To let a number or a group ring through quiet',
      '{"strategy":"ringtone","priority":35,"when":[{"numbers":["+12025550143"]},{"groups":["family"]}]}',
    ),
  ],
  [
    /^(quiet[/-])?(schedules?|hours)$/,
    rule('To be quiet at set times', '{"strategy":"silent","during":[{"from":"22:00","to":"07:00"}]}'),
  ],
  // Only a misspelt "toggle" is sent to the toggle, which could turn quiet off for someone who wants it on.
  [/^quiet\/(?!tog)/, `${quiet('To turn quiet mode on', '{"enabled":true}')} ${QUIET_END}`],
  [
    /^(call-)?forward/,
    `${rule('To forward calls', '{"strategy":"forward","options":{"to":"+12025550199"}}')} ${RING_FIRST}, with "to" beside "seconds".`,
  ],
  [
    /^voicemail/,
    `${rule('To send calls to voicemail', '{"strategy":"voicemail"}')} ${RING_FIRST}. To list the calls that went there, GET …/calls?disposition=voicemail.`,
  ],
  [/^screen/, rule('To screen callers who are no contacts', '{"strategy":"screening","unless":[{"contact":true}]}')],
  [
    /^(check|test|try|simulate|decide|decision|evaluate|lookup|should-ring)/,
    `To see what a call would get: POST ${PHONE}/preview with a body such as {"from":"+12025550143","at":"2030-01-15T03:00"}. For a real call, POST …/advertise.`,
  ],
  [
    /^(incoming|ring$|announce)/,
    `To ask about a call that has come in: POST ${PHONE}/advertise with a body such as {"from":"+12025550143"}.`,
  ],
  [
    /^(calls\/)?(outbound|outgoing|dial)/,
    `To report a call that the phone has made: POST ${PHONE}/outgoing with a body such as {"to":"+12025550120"}.`,
  ],
  [/^ringtone/, rule('To choose a tone', '{"strategy":"ringtone","options":{"tone":"bell"}}')],
  [
    /^(calls\/)?missed/,
    `To list the calls that nobody took: GET ${PHONE}/calls?disposition=missed&disposition=voicemail&disposition=failed-screening. Only calls whose end was posted to …/disposition count.`,
  ],
  [
    /^strategies\/[^/]+\/(on|off|enable|disable|toggle|pause)$/,
    `To switch a rule: PATCH ${PHONE}/strategies/{name} with the body {"enabled":false}, or true. Add "minutes" to pause it.`,
  ],
];

/** The advice for a path that is no route, if it names something that a phone can do. The phone may have been left out. */
export function adviceOnWish(method: string, path: string): string | undefined {
  const guess = path.toLowerCase().replace(/^(\/api)?(\/v1)?(\/phones?\/[^/]+)?\//, '');
  const wish = method === 'DELETE' && guess === 'quiet' ? 'quiet/off' : guess;
  return WISHES.find(([pattern]) => pattern.test(wish))?.[1];
}

/** What people who had to guess at an operation most often want of it, beyond its plainest example. */
export const MORE_ADVICE: Record<string, string> = {
  advertise:
    'That is for an incoming call. Report one that the phone has made to …/outgoing, and how one ended to …/disposition.',
  postQuiet: QUIET_END,
  putQuiet: `${QUIET_END} To let family and repeat callers ring, add "unless":[{"groups":["family"]},{"repeat":{}}].`,
  activate: 'For some callers or times, add "when":[{"anonymous":true}] or "during":[{"from":"22:00","to":"07:00"}].',
  putCalendar:
    'Send an iCalendar file. It does nothing until a rule follows it, such as {"strategy":"silent","during":[{"calendar":"work"}]}.',
};
