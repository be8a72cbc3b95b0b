// The rule editor shows all of a rule, changes only what was edited, and says what a save will do.
import { expect, test } from 'vitest';
import { strategies as builtIn } from '../../src/index.js';
import { useBrowser } from '../support/browser.js';
import { daily } from '../support/calendars.js';
import { ALICE, CALLER } from '../support/client.js';
import {
  AT_NIGHT,
  boxOf,
  choose,
  eventually,
  field,
  formOf,
  gets,
  openConsole,
  press,
  rulesOf,
  STRANGER,
  save,
  startJob,
  textOf,
  undo,
} from '../support/console.js';
import { flash, generatedRules } from '../support/rules.js';

const setUp = openConsole.bind(null, useBrowser());
const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };

const withStrategy = (custom) => ({ table: { ...builtIn, [custom.name]: custom } });

/** The texts and numbers of a rule that its form has to show as they are. */
function textsOf({ name, priority, options, when = [], unless = [], during = [], outside = [] }) {
  const leaves = (value) => (typeof value === 'object' && value ? Object.values(value).flatMap(leaves) : [value]);
  const { status, side, ...typedOptions } = options;
  const matchers = [...when, ...unless].map(({ verification, ...typed }) => typed);
  const windows = [...during, ...outside].map(({ from, calendar }) => [from, calendar]);
  return leaves([name, priority, typedOptions, matchers, windows])
    .filter((value) => ['string', 'number'].includes(typeof value))
    .flatMap((value) => `${value}`.split('\n'));
}

test('generated rules are shown whole, and opening, retyping and saving them changes nothing', {
  timeout: 240_000,
}, async () => {
  const { api, page } = await setUp([], withStrategy(flash));
  await api.ok('PUT', `${ALICE}/calendars/work`, daily(14));
  const { strategies, revision } = await api.ok('PUT', `${ALICE}/strategies`, { strategies: await generatedRules(26) });
  const { trace } = await api.ok('POST', `${ALICE}/preview`, {});
  await textOf(page, '#rules .name').toBe(trace.map(({ name }) => name).join('\n'));
  const form = formOf(page, 'Rule');

  for (const rule of strategies) {
    await press(page, `Edit ${rule.name}`);
    await form.waitFor();
    const shown = await form.locator('input, textarea, select').evaluateAll((all) => all.map(({ value }) => value));
    for (const text of textsOf(rule)) expect(shown.join('\n'), rule.name).toContain(text);
    const matchers = [...(rule.when ?? []), ...(rule.unless ?? [])];
    expect(await form.locator('.condition').count()).toBe(matchers.flatMap(Object.keys).length);
    expect(await field(form, 'Kind of time').count()).toBe((rule.during?.length ?? 0) + (rule.outside?.length ?? 0));

    // Each field is read back from its text, as if the user had typed a letter and deleted it.
    await form.locator('textarea, input:is([type=text], [type=number], [type=date])').evaluateAll(async (all) => {
      for (const each of all) await each.dispatchEvent(new Event('input', { bubbles: true }));
    });
    await save(page);
    expect(await api.ok('GET', ALICE), rule.name).toMatchObject({ revision });
  }

  // A new name sends every rule back to the service.
  await press(page, `Edit ${strategies[3].name}`);
  await field(form, 'Name').fill('renamed');
  await save(page);
  expect(await rulesOf(api)).toEqual(strategies.with(3, { ...strategies[3], name: 'renamed' }));
  await undo(page);
  await eventually(() => rulesOf(api)).toEqual(strategies);
});

test('an edit changes only what was edited, and does not overwrite another', async () => {
  const { api, page } = await setUp([
    {
      name: 'odd',
      strategy: 'no-answer',
      options: { seconds: 30, to: '2001' },
      priority: 47,
      until: '2099-01-01T00:00:00Z',
      during: [{ from: '18:00', to: '24:00', startDate: '12-24', endDate: '01-02' }, { days: ['sun'] }],
      outside: [{ days: ['mon'] }],
      when: [
        { contact: false, verification: ['failed'] },
        { groups: ['a'] },
        { groups: ['Food, drink'] },
        { repeat: { minGapSeconds: 5 } },
      ],
      unless: [{ names: [''] }],
    },
  ]);
  const [before] = await rulesOf(api);
  await press(page, 'Edit odd');
  await field(boxOf(page, 'Kind of caller 2'), 'Groups').fill('a\nb');
  await field(page, 'Then pass on to').fill('');
  await press(page, 'Remove Kind of caller 1');
  await save(page);
  const after = { ...before, options: { seconds: 30 }, when: before.when.with(1, { groups: ['a', 'b'] }).slice(1) };
  expect(await rulesOf(api)).toEqual([after]);

  // To the API, these two fields alone would mean a pause.
  await press(page, 'Edit odd');
  await field(page, 'Switched on').uncheck();
  await field(page, 'Ends for good').fill('2098-01-01T07:00');
  await save(page);
  expect(await rulesOf(api)).toEqual([{ ...after, enabled: false, until: '2098-01-01T12:00:00.000Z' }]);

  await press(page, 'Edit odd');
  await api.ok('PATCH', `${ALICE}/strategies/odd`, { priority: 48 });
  await press(formOf(page, 'Rule'), 'Save');
  await textOf(page, '[role=alert]').toMatch(/meanwhile/);
  expect(await rulesOf(api)).toMatchObject([{ priority: 48 }]);
});

test('every kind of time and caller can be entered', async () => {
  const { api, page } = await setUp([]);
  await startJob(page, 'Something else');
  await choose(page, 'The phone should', 'Ring, then pass on if not picked up');
  await choose(page, 'Callers', 'Only some callers');
  await choose(page, 'Go by', 'A pattern in their number');
  await field(page, 'Patterns').fill('202 555 01??');
  await press(page, 'Narrow it down further');
  await choose(page, 'And also by', 'Whether they call again');
  await field(page, 'Earlier calls').fill('2');
  await press(page, 'Add an exception');
  await choose(boxOf(page, 'Exception 1'), 'Go by', 'Their name');
  await field(page, 'Names').fill('*survey*');
  await field(page, 'Callers with no name').check();

  await choose(page, 'Times', 'Only at some times');
  for (const day of ['Sat', 'Sun']) await field(page, day).uncheck();
  await field(page, 'All day').check();
  await choose(page, 'Dates', 'The same dates every year');
  for (const [label, words] of Object.entries({
    'First day': '24',
    'First month': 'Dec',
    'Last day': '2',
    'Last month': 'Jan',
  }))
    await choose(page, label, words);
  await press(page, 'Add a time when this rule is off');
  await choose(boxOf(page, 'Time off 1'), 'Kind of time', 'One stretch, such as a trip');
  await field(page, 'Starts').fill('2090-12-27T17:00');
  await field(page, 'Ends').fill('2090-12-28T09:00');
  await field(page, 'Paused until').fill('2090-07-01T07:00');
  await save(page);

  expect(await rulesOf(api)).toEqual([
    {
      name: 'My rule',
      strategy: 'no-answer',
      options: { seconds: 20 },
      priority: 45,
      enabled: true,
      until: null,
      snoozedUntil: '2090-07-01T11:00:00.000Z',
      during: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], startDate: '12-24', endDate: '01-02' }],
      outside: [{ start: '2090-12-27T17:00', end: '2090-12-28T09:00' }],
      when: [{ patterns: ['+120255501??'], repeat: { count: 2 } }],
      unless: [{ names: ['*survey*', ''] }],
    },
  ]);
  await textOf(page, '#rules .sentence').toMatch(
    /^Ring for 20 seconds, then pass on to voicemail, for the calls below, Mon to Fri 24 Dec to 2 Jan every year, but not from .*27 Dec 2090.*\.Only these calls:Calls from numbers like \+120255501\?\?, but only those from someone who called 2 times in the last 15 minutesThis does not apply to calls with the name “\*survey\*” or no name\. Paused until .*07:00\.$/,
  );
});

test('widening a block to everyone is said plainly, with the calls that it would have stopped', async () => {
  const narrow = { name: 'fakes', strategy: 'reject', when: [{ patterns: ['202 555 02??'], contact: false }] };
  const { api, page } = await setUp([narrow, night]);
  await api.ring();
  const before = await rulesOf(api);
  await press(page, 'Edit fakes');
  await textOf(page, '.review .sentence').toBe(
    'Block the calls below.Only these calls:Calls from numbers like +120255502??, but only those from someone not in the contacts',
  );
  await field(page, 'Patterns').fill('');
  await textOf(page, '.review .warning').toBe('Say which callers this rule is for.');

  await choose(page, 'Callers', 'Everyone');
  await textOf(page, '.review').toMatch(
    /Block all calls\.Take care.*“night” never gets a call.*1 of 1 recent call would have gone differently:Mum.* → Blocked/,
  );
  expect(await rulesOf(api)).toEqual(before);
  await save(page);
  await textOf(page, '#rules li:last-child .warning').toMatch(/“night” never gets a call/);
  await undo(page);
  await eventually(() => rulesOf(api)).toEqual(before);
  await textOf(page, '#rules .warning').toBe('');
});

test('a ringtone for one number is warned of, and one tick makes it win over all quiet', async () => {
  const pager = { name: 'pager', strategy: 'ringtone', when: [{ numbers: [CALLER] }] };
  const { api, page } = await setUp([{ ...night, priority: 38 }, pager]);
  await textOf(page, '#rules li:last-child .warning').toMatch(/“pager” changes nothing/);
  await press(page, 'Edit pager');
  await field(page, 'Ring even when the phone is quiet').check();
  await save(page);
  await gets(api, CALLER, AT_NIGHT).toBe('ringtone');
  await gets(api, STRANGER, AT_NIGHT).toBe('silent');
  await press(page, 'Quiet for an hour');
  await gets(api, STRANGER).toMatch(/vibrator|silent/);
  await gets(api, CALLER).toBe('ringtone');

  await textOf(page, '#rules').toMatch(/The quiet switch/);
  expect(await page.getByRole('switch', { name: /quiet/i }).count()).toBe(1);
  await api.ok('PATCH', `${ALICE}/strategies/pager`, { during: [{ days: ['sun'] }] });
  await textOf(page, '#quiet-summary').toContain('(202) 555-0143, on Sun, even when the phone is quiet');
  await press(page, 'Pause for an hour pager');
  await textOf(page, '#quiet-summary').toMatch(/Paused until/);
  await api.ok('PATCH', `${ALICE}/strategies/pager`, { priority: 37 });
  await textOf(page, '#quiet-summary').not.toContain('555-0143');
});

test('a rule moves one place at a time, also among equals, and the move can be undone', async () => {
  const { api, page } = await setUp(['a', 'b', 'c', 'd'].map((name) => ({ name, strategy: 'screening' })));
  const order = () => eventually(async () => (await rulesOf(api)).map(({ name }) => name).join(''));
  await press(page, 'Edit a');
  await press(page, 'Move up');
  await press(page, 'Move up');
  await page.getByText('It is below “d”, and above “c”.').waitFor();
  await save(page);
  await order().toBe('bcad');
  await undo(page);
  await order().toBe('abcd');
  await textOf(page, '#rules .name').toBe('d\nc\nb\na');
  await press(page, 'Edit d');
  await press(page, 'Move down');
  await save(page);
  await order().toBe('abdc');
});

test('an error goes when its cause does', async () => {
  const { page } = await setUp([]);
  await startJob(page, 'Block someone');
  await field(page, 'Numbers').fill('not a number');
  await press(formOf(page, 'Rule'), 'Save');
  await textOf(page, '[role=alert]').toMatch(/not a number/);
  await field(page, 'Numbers').fill('202 555 0199');
  await textOf(page, '.review').toMatch(/Block calls from \(202\) 555-0199\..*There are no recent calls/);
  await textOf(page, '[role=alert], .warning').toBe('');

  await startJob(page, 'Office hours');
  await textOf(page, '[role=alert]').toMatch(/Save or cancel/);
  await press(page, 'Cancel');
  await textOf(page, '[role=alert]').toBe('');
});

test('options that a custom strategy reads anew on every save are never altered by the way', async () => {
  const doubling = {
    name: 'double',
    description: 'Doubles.',
    options: { type: 'object', properties: { n: { type: 'number' } } },
    prepare: ({ n }) => ({ n: n * 2 }),
    advertise: ({ proceed }) => proceed(),
  };
  const { api, page } = await setUp([{ strategy: 'double', options: { n: 1 } }, night], withStrategy(doubling));
  await press(page, 'Edit double');
  await field(page, 'Priority').fill('51');
  await save(page);
  await press(page, 'Edit night');
  await field(formOf(page, 'Rule'), 'Name').fill('sleep');
  await press(formOf(page, 'Rule'), 'Save');
  await textOf(page, '[role=alert]').toMatch(/would also alter the options of “double”/);
  expect(await rulesOf(api)).toMatchObject([{ name: 'night' }, { priority: 51, options: { n: 2 } }]);
});
