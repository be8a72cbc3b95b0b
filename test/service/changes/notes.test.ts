import { expect, test } from 'vitest';
import { appWithRules, lunch } from '../../support/apps.js';
import { ALICE, CALLER, OFFICE } from '../../support/client.js';

const strangers = { name: 'strangers', strategy: 'silent', unless: [{ contact: true }] };
const RULE = `${ALICE}/strategies/strangers`;
const WRITTEN = [expect.stringMatching(/"strangers" counts as quiet mode.*"when":\[\{"contact":false\}\]/)];
const DISABLED = [expect.stringMatching(/"strangers".*is now disabled.*"enabled":true/)];

test.each([
  ['PUT', RULE, { ...strangers, name: undefined }],
  ['PUT', `${RULE}?dryRun=true`, strangers],
  ['PUT', `${ALICE}/strategies`, { strategies: [strangers, lunch] }],
  ['PATCH', ALICE, { strategies: ['screening', strangers] }],
  ['POST', `${ALICE}/copy-strategies`, { from: 'bob' }],
])('%s %s notes a rule that counts as quiet mode', async (method, path, body) => {
  const api = await appWithRules();
  await api.ok('PUT', '/v1/phones/bob', { strategies: [strangers] });
  expect((await api.ok(method, path, body)).notes).toEqual(WRITTEN);
});

test('the note comes whenever that rule is written, and with no other reply', async () => {
  const api = await appWithRules([strangers]);
  const notesOf = async (...request) => (await api.ok(...request)).notes;
  expect([await notesOf('PUT', RULE, strangers), await notesOf('PATCH', RULE, { priority: 3 })]).toEqual([
    WRITTEN,
    WRITTEN,
  ]);
  for (const request of [
    ['GET', ALICE],
    ['PUT', `${ALICE}/strategies/screening`],
    ['PUT', `${ALICE}/quiet`, { enabled: true, unless: [{ contact: true }] }],
    ['PUT', `${ALICE}/quiet`, { enabled: false, minutes: 5 }],
    ['PUT', OFFICE, { strategies: [strangers] }],
    ['PATCH', RULE, { enabled: false }],
    ['PUT', RULE, { ...strangers, during: lunch.during }],
    ['PUT', RULE, { ...strangers, strategy: 'voicemail' }],
    ['PUT', RULE, { strategy: 'silent' }],
  ])
    expect(await notesOf(...request), JSON.stringify(request)).toBeUndefined();
});

test.each([
  ['POST', `${ALICE}/quiet/toggle`, undefined],
  ['PUT', `${ALICE}/quiet`, 'off'],
  ['PUT', `${ALICE}/quiet?dryRun=true`, { enabled: false }],
  ['PATCH', ALICE, { quiet: false }],
  ['PATCH', ALICE, { strategies: [strangers, { name: 'off', strategy: 'silent', enabled: false }], quiet: false }],
])('%s %s %j names the rule that it disables, and not the switch or a schedule', async (method, path, body) => {
  const api = await appWithRules([strangers, lunch, 'quiet']);
  const reply = await api.ok(method, path, body);
  expect(reply.notes).toEqual(DISABLED);
  // A reply can still be sent back.
  await api.ok('PUT', path.includes('quiet') ? `${ALICE}/quiet` : ALICE, reply);
});

test.each([[[{ contact: true }]], [[{ groups: ['family'] }, { contact: true, busy: true }]], [[{ anonymous: true }]]])(
  'with the exceptions %j, the "when" of the note changes no call, and ends quiet mode',
  async (unless) => {
    const api = await appWithRules();
    await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: ['2001'], groups: ['family'] });
    await api.ok('PUT', `${ALICE}/contacts/bob`, { name: 'Bob', numbers: ['2002'] });
    const heard = () => Promise.all(['2001', '2002', CALLER, null].map((from) => api.ring({ from })));
    const [note] = (await api.ok('PUT', RULE, { ...strangers, unless })).notes;
    const before = await heard();
    const { quiet, notes, warnings } = await api.ok('PATCH', RULE, `{${/"when":\[.*\]/.exec(note)}}`);
    expect([await heard(), quiet.enabled, notes, warnings]).toEqual([before, false, undefined, undefined]);
  },
);

test('screening that is to come before a forward is told if it lies beneath it', async () => {
  const api = await appWithRules([{ strategy: 'forward', options: { to: '2025550199' } }]);
  const notesOf = async (rule) => (await api.ok('PUT', `${ALICE}/strategies/screening`, rule)).notes;
  const options = { forwards: true };
  expect(await notesOf({ options })).toEqual([expect.stringMatching(/"screening".*priority above 60/)]);
  expect([await notesOf({}), await notesOf({ options, priority: 61 })]).toEqual([undefined, undefined]);
  expect(await api.ring()).toBe('forward to +12025550199 with screening');
});
