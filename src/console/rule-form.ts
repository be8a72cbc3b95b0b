// Adds a rule, or edits one. An edit is a patch, so what the form cannot show stays as it is.
import type { Activation, ActivationPatch } from 'ringstack/core';
import { api } from './api.js';
import { attempt, byId, type Field, h, onClick, onSubmit, setField, setFields } from './dom.js';
import { ALL_KEYS, hiddenMatchers, matcherFields, readMatchers } from './matcher-fields.js';
import { change, current, freeName, rulePath, watch } from './state.js';
import { readWindow, windowFields } from './window-fields.js';
import { DAYS, describeConditions } from './words.js';

interface Listed {
  name: string;
  description: string;
  options: { properties?: Record<string, { type?: string; description?: string }>; required?: string[] };
}

const FORM = 'rule-form';
const form = byId<HTMLFormElement>(FORM);
const select = byId<HTMLSelectElement>('strategy');
let table: Listed[] = [];
let editing: Activation | undefined;

const listed = (): Listed | undefined => table.find(({ name }) => name === select.value);
// Of a rule that has both, the form shows the first.
const scheduleOf = (rule?: Activation): 'during' | 'outside' | '' =>
  rule?.during ? 'during' : rule?.outside ? 'outside' : '';
const callersOf = (rule?: Activation): 'when' | 'unless' | '' => (rule?.when ? 'when' : rule?.unless ? 'unless' : '');

byId('days').append(
  ...DAYS.map((day) => h('label', { class: 'inline' }, h('input', { type: 'checkbox', name: day, checked: '' }), day)),
);
select.addEventListener('change', showOptions);
form.addEventListener('change', showParts);
onClick(byId('rule-cancel'), async () => close());

watch((phone, previous) => {
  if (phone.id !== previous?.id && editing) fill(undefined);
  if (table.length > 0) return;
  attempt(select, async () => {
    table = (await api<{ strategies: Listed[] }>('GET', '/v1/strategies')).strategies;
    if (select.length === 0) fill(undefined);
  });
});

export async function editRule(rule: Activation): Promise<void> {
  fill(rule);
  byId<HTMLDetailsElement>('add').open = true;
  select.focus();
}

function close(): void {
  const back = editing && document.getElementById(`Edit ${editing.name}`);
  fill(undefined);
  byId<HTMLDetailsElement>('add').open = false;
  (back || byId('rule-title')).focus();
}

function fill(rule: Activation | undefined): void {
  editing = rule;
  // A rule keeps a strategy that is no longer installed.
  select.replaceChildren(
    ...[...new Set([...table.map(({ name }) => name), ...(rule ? [rule.strategy] : [])])].map((name) =>
      h('option', {}, name),
    ),
  );
  form.reset();
  byId('rule-title').textContent = rule ? `Edit “${rule.name}”` : 'Add a rule';
  byId('rule-submit').textContent = rule ? 'Save' : 'Add';
  byId('rule-name').hidden = rule !== undefined;
  const [schedule, callers] = [scheduleOf(rule), callersOf(rule)];
  const [windows, matchers] = [(schedule && rule?.[schedule]) || [], (callers && rule?.[callers]) || []];
  if (rule)
    setFields(FORM, {
      strategy: rule.strategy,
      schedule,
      callers,
      ...(windows[0] && windowFields(windows[0])),
      ...matcherFields(matchers, ALL_KEYS),
    });

  const second = { outside: rule?.during && rule.outside, unless: rule?.when && rule.unless };
  for (const [value, list] of Object.entries(second))
    form.querySelector(`[value=${value}]`)?.toggleAttribute('disabled', list !== undefined);
  const kept =
    rule &&
    describeConditions({
      ...second,
      [schedule]: windows.slice(1),
      [callers]: hiddenMatchers(matchers, ALL_KEYS),
      until: rule.until,
    });
  byId('rule-kept').textContent = kept ? `Kept as it is: ${kept}.` : '';
  showOptions();
  showParts();
}

function showParts(): void {
  const data = new FormData(form);
  byId('window').hidden = !data.get('schedule');
  byId('hours').hidden = data.has('allDay');
  byId('matchers').hidden = !data.get('callers');
  byId('repeats').hidden = !data.has('repeat');
}

const asText = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));
const oldOptions = (): Record<string, unknown> => (editing?.strategy === select.value ? editing.options : {});

function showOptions(): void {
  const { description = '', options } = listed() ?? {};
  const properties = Object.entries(options?.properties ?? {});
  byId('strategy-note').textContent = description.replace(/`(.*?)`/g, '“$1”');
  byId('options').replaceChildren(
    ...properties.map(([key, schema]) =>
      h(
        'label',
        {},
        options?.required?.includes(key) ? key : `${key} (optional)`,
        h('input', { name: `option ${key}` }),
        h('span', { class: 'note' }, schema.description ?? ''),
      ),
    ),
  );
  for (const [key] of properties) setField(FORM, `option ${key}`, asText(oldOptions()[key]));
}

onSubmit(FORM, async (field) => {
  const { revision, strategies } = current();
  const rule = { strategy: field('strategy'), options: readOptions(field), ...readConditions(field) };
  if (editing) {
    if (!strategies.some((each) => JSON.stringify(each) === JSON.stringify(editing)))
      throw new Error('This rule has been changed or removed meanwhile. Cancel, and look at it again.');
    await change('PATCH', rulePath(editing.name), rule, revision);
  } else {
    const name = field('rule') || freeName(field('strategy'));
    if (name !== freeName(name)) throw new Error(`There is a rule named “${name}” already. Choose another name.`);
    await change('PUT', rulePath(name), rule, revision);
  }
  close();
});

function readConditions(field: Field): ActivationPatch {
  const patch: Record<string, unknown> = {};
  const [schedule, callers] = [scheduleOf(editing), callersOf(editing)];
  const [windows, matchers] = [(schedule && editing?.[schedule]) || [], (callers && editing?.[callers]) || []];
  for (const shown of [schedule, callers]) if (shown) patch[shown] = null;
  if (field('schedule')) patch[field('schedule')] = [readWindow(field, windows[0]), ...windows.slice(1)];
  if (field('callers')) {
    const list = readMatchers(field, matchers, ALL_KEYS);
    if (list.length === 0) throw new Error('Say which callers: tick a box, or fill in a field.');
    patch[field('callers')] = list;
  }
  return patch;
}

/** Only those that were edited. Null clears one, as it does all those of a strategy that was swapped for another. */
function readOptions(field: Field): Record<string, unknown> | undefined {
  const swapped =
    editing && editing.strategy !== select.value ? Object.keys(editing.options).map((key) => [key, null]) : [];
  const edited = Object.entries(listed()?.options.properties ?? {})
    .filter(([key]) => field(`option ${key}`) !== asText(oldOptions()[key]).trim())
    .map(([key, { type }]) => [key, field(`option ${key}`) ? readValue(field(`option ${key}`), type) : null]);
  return swapped.length + edited.length > 0 ? Object.fromEntries([...swapped, ...edited]) : undefined;
}

function readValue(text: string, type: string | undefined): unknown {
  try {
    return type === 'string' ? text : JSON.parse(text);
  } catch {
    // The service says what it expected.
    return text;
  }
}
