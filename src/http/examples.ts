// What Swagger's pickers offer. A test checks that every recipe of docs/recipes.md is among them.
import type { JsonSchema } from '../core/input/json-schema.js';
import type { ActivationInput, QuietChange } from '../core/input/schemas.js';
import type { Table } from '../core/table.js';

const family = { groups: ['family'] };
const closed = {
  name: 'closed',
  strategy: 'voicemail',
  outside: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '09:00', to: '17:00' }],
};

export const RECIPES: Record<string, ActivationInput[]> = {
  'Silent at night, unless it is family or someone calls twice': [
    {
      name: 'night',
      strategy: 'silent',
      during: [{ from: '22:00', to: '07:00' }],
      unless: [family, { repeat: { withinMinutes: 15 } }],
    },
  ],
  'Family always rings, whatever is quiet': [{ name: 'family', strategy: 'ringtone', priority: 35, when: [family] }],
  'Voicemail outside office hours and on holidays': [
    closed,
    { name: 'holidays', strategy: 'voicemail', during: [{ startDate: '2030-12-24', endDate: '2030-12-26' }] },
  ],
  'Forward to whoever is on call while closed': [
    closed,
    {
      name: 'on-call',
      strategy: 'forward',
      options: { to: '202 555 0199' },
      // This lifts the forward above voicemail, which would otherwise take these calls.
      priority: 75,
      during: [{ days: ['sun'], from: '08:00', to: '12:00' }],
    },
  ],
  'Stop robocalls, and let contacts straight through': [
    {
      strategy: 'screening',
      unless: [
        { contact: true, verification: ['passed', 'none'] },
        { callback: {}, verification: ['passed', 'none'] },
        { passedScreening: {}, verification: ['passed', 'none'] },
      ],
    },
  ],
  'Silence unknown callers': [
    { name: 'unknown', strategy: 'silent', when: [{ contact: false }], unless: [{ callback: {} }] },
  ],
  'Screen, then forward to my mobile': [
    { name: 'mobile', strategy: 'forward', options: { to: '202 555 0199' } },
    { strategy: 'screening', priority: 65, options: { forwards: true }, unless: [{ contact: true }] },
  ],
  'Block one number': [{ name: 'blocked', strategy: 'reject', when: [{ numbers: ['202 555 0143'] }] }],
  'Reject some prefixes, and caller IDs that are forged': [
    { strategy: 'reject', when: [{ prefixes: ['+1900', '+1976'] }, { verification: ['failed'] }] },
  ],
  'Reject by name or by pattern': [
    {
      strategy: 'reject',
      // The pattern stops strangers who fake a number close to yours, and lets contacts with such a number through.
      when: [{ names: ['*survey*', 'spam?risk'] }, { patterns: ['202 555 02??'], contact: false }],
    },
  ],
  'Voicemail, until the third call': [{ strategy: 'voicemail', unless: [{ repeat: { count: 2, withinMinutes: 10 } }] }],
  'Closed every year from Christmas to New Year': [
    { strategy: 'voicemail', during: [{ startDate: '12-24', endDate: '01-01' }] },
  ],
  'Closed on Thanksgiving': [
    { strategy: 'voicemail', during: [{ days: ['thu'], startDate: '11-22', endDate: '11-28' }] },
  ],
  'Ring for 20 seconds, then voicemail': [{ strategy: 'no-answer', options: { seconds: 20 } }],
  'Away for one weekend': [{ strategy: 'voicemail', during: [{ start: '2030-01-11T17:00', end: '2030-01-14T09:00' }] }],
  'Forward to a mobile at the weekend': [
    { strategy: 'forward', options: { to: '202 555 0100' }, during: [{ days: ['sat', 'sun'] }] },
  ],
};

export const STACKS = Object.fromEntries(Object.entries(RECIPES).map(([title, strategies]) => [title, { strategies }]));

export const QUIET_CHANGES: Record<string, QuietChange> = {
  'Vibrate for an hour': { enabled: true, minutes: 60 },
  'Until seven, if the phone has a timeZone': { enabled: true, until: '07:00' },
  'Vibrate until it is turned off': { enabled: true, until: null, strategy: 'discreet' },
  'No sound and no vibration': { enabled: true, strategy: 'silent' },
  'Send callers to voicemail': { enabled: true, strategy: 'voicemail' },
  'Let family and repeat callers ring': { enabled: true, unless: [family, { repeat: {} }] },
  'Ring for 20 minutes, for a delivery': { enabled: false, minutes: 20 },
  Off: { enabled: false },
};

/** The schema's own example, or else a plain value of its type. */
function sample(schema: JsonSchema = {}): unknown {
  const { type = 'object', properties = {}, required = [] } = schema;
  const given = schema.examples?.[0] ?? schema.default ?? schema.const ?? schema.enum?.[0];
  if (given !== undefined) return given;
  if (type === 'array') return [sample(schema.items)];
  if (type === 'integer' || type === 'number') return schema.minimum ?? 1;
  if (type !== 'object') return type === 'boolean' || 'text';
  const shown = Object.entries(properties).filter(([key, each]) => required.includes(key) || 'default' in each);
  return Object.fromEntries(shown.map(([key, each]) => [key, sample(each)]));
}

/** Each strategy, and then each rule of the recipes. The path gives the name. */
export function ruleExamples(table: Table): Record<string, object> {
  const strategies = [...table.values()].map(({ name, description, options }) => {
    const example = sample(options) as object;
    return [
      `${name}: ${description}`,
      { strategy: name, ...(Object.keys(example).length > 0 && { options: example }) },
    ];
  });
  const recipes = Object.entries(RECIPES).flatMap(([title, rules]) =>
    rules.map(({ name, ...rule }, index) => [
      `Recipe: ${title}${rules.length > 1 ? ` (${index + 1} of ${rules.length})` : ''}`,
      rule,
    ]),
  );
  return Object.fromEntries([...strategies, ...recipes]);
}

/** In Markdown, outermost first. */
export function describeTable(table: Table): string {
  const rows = [...table.values()]
    .sort((a, b) => b.priority - a.priority)
    .map(({ name, priority, description, options }) => {
      const { properties = {}, required = [] } = options as JsonSchema;
      const keys = Object.keys(properties).map((key) => `\`${key}\`${required.includes(key) ? '' : ' (optional)'}`);
      return `| \`${name}\` | ${priority} | ${keys.join(', ')} | ${description.replace(/[|\s]+/g, ' ')} |`;
    });
  return ['| Strategy | Priority | Options | What it does |', '|---|---|---|---|', ...rows].join('\n');
}
