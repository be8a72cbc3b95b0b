// Things that people expect a route for, and the request that does each.

const PHONE = '/v1/phones/{id}';

const rule = (wish: string, body: string): string =>
  `${wish}, add a rule: PUT ${PHONE}/strategies/{name} with a body such as ${body}.`;
const quiet = (wish: string, body: string): string => `${wish}: PUT ${PHONE}/quiet with the body ${body}.`;

const BLOCK = `${rule('To block a number', '{"strategy":"reject","when":[{"numbers":["+12025550143"]}]}')} GET reads that rule, and DELETE removes it. To block a whole list, POST it to …/contacts/import?group=spam&nameless=true, and reject {"groups":["spam"]}.`;

/** Each pattern is held against what follows the phone in a path, such as "quiet/on". */
const WISHES: [guess: RegExp, advice: string][] = [
  [/^quiet\/(on|true|enable|activate|start)$/, quiet('To turn quiet mode on', '{"enabled":true}')],
  [/^(quiet\/(off|false|disable|deactivate|stop)|unmute)$/, quiet('To turn quiet mode off', '{"enabled":false}')],
  [/^(quiet\/)?(pause|snooze)$/, quiet('To let the phone ring for a while', '{"enabled":false,"minutes":20}')],
  [
    /^(quiet\/)?(status|state)$/,
    `To see whether it is quiet, and what a caller would get: GET ${PHONE}/quiet. For the whole phone: GET ${PHONE}. For the service itself: GET /healthz.`,
  ],
  [/^(settings|config|info)$/, `Its settings are the phone itself: GET or PATCH ${PHONE}.`],
  [/^(un)?block|^(blacklist|denylist|spam)/, BLOCK],
  [
    /^(allow|whitelist|vip|favou?rite)/,
    rule(
      'To let someone ring through quiet',
      '{"strategy":"ringtone","priority":35,"when":[{"numbers":["+12025550143"]}]}',
    ),
  ],
  [
    /^(quiet[/-])?(schedules?|hours)$/,
    rule('To be quiet at set times', '{"strategy":"silent","during":[{"from":"22:00","to":"07:00"}]}'),
  ],
  [/^(call-)?forward/, rule('To forward calls', '{"strategy":"forward","options":{"to":"+12025550199"}}')],
  [/^voicemail/, rule('To send calls to voicemail', '{"strategy":"voicemail"}')],
  [/^screen/, rule('To screen callers', '{"strategy":"screening"}')],
  [/^ringtone/, rule('To choose a tone', '{"strategy":"ringtone","options":{"tone":"bell"}}')],
  [
    /^(calls\/)?missed/,
    `To list the calls that nobody took: GET ${PHONE}/calls?disposition=missed&disposition=voicemail&disposition=failed-screening.`,
  ],
  [
    /^strategies\/[^/]+\/(on|off|enable|disable|toggle|pause)$/,
    `To switch a rule: PATCH ${PHONE}/strategies/{name} with the body {"enabled":false}, or true. Add "minutes" to pause it.`,
  ],
];

/** The advice for a path that is no route, if it names something that a phone can do. The phone may have been left out. */
export function adviceOnWish(path: string): string | undefined {
  const guess = path.toLowerCase().replace(/^(\/api)?(\/v1)?(\/phones?\/[^/]+)?\//, '');
  return WISHES.find(([pattern]) => pattern.test(guess))?.[1];
}
