import type { ActivationInput, Matcher } from 'ringstack';
import { api } from './api.js';
import { attempt, byId, h, onSubmit } from './dom.js';
import { change, current, watch } from './state.js';
import { DAYS } from './words.js';

interface Listed {
  name: string;
  description: string;
  options: { properties?: Record<string, { type?: string; description?: string }>; required?: string[] };
}

type Field = (name: string) => string;

const select = byId<HTMLSelectElement>('strategy');
let table: Listed[] = [];

byId('days').append(
  ...DAYS.map((day) => h('label', { class: 'inline' }, h('input', { type: 'checkbox', name: day, checked: '' }), day)),
);
select.addEventListener('change', showOptions);
byId('add-form').addEventListener('change', showConditions);

watch(() => {
  if (table.length > 0) return;
  attempt(select, async () => {
    table = (await api<{ strategies: Listed[] }>('GET', '/v1/strategies')).strategies;
    select.replaceChildren(...table.map(({ name }) => h('option', {}, name)));
    showOptions();
  });
});

onSubmit('add-form', async (field, form) => {
  const rule: ActivationInput = { strategy: field('strategy'), options: readOptions(field) };
  const [schedule, callers] = [field('schedule'), field('callers')];
  if (schedule === 'during' || schedule === 'outside') {
    const days = DAYS.filter(field);
    if (days.length === 0) throw new Error('Tick at least one day.');
    rule[schedule] = [{ days, from: field('from') || undefined, to: field('to') || undefined }];
  }
  if (callers === 'when' || callers === 'unless') rule[callers] = readMatchers(field);
  await change('PUT', `/strategies/${encodeURIComponent(freeName(field))}`, rule, current().revision);
  form.reset();
  showOptions();
  showConditions();
});

function showConditions(): void {
  byId('window').hidden = !byId<HTMLSelectElement>('schedule').value;
  byId('matchers').hidden = !byId<HTMLSelectElement>('callers').value;
}

function showOptions(): void {
  const { description = '', options } = table[select.selectedIndex] ?? {};
  byId('strategy-note').textContent = description;
  byId('options').replaceChildren(
    ...Object.entries(options?.properties ?? {}).map(([key, schema]) =>
      h(
        'label',
        {},
        options?.required?.includes(key) ? key : `${key} (optional)`,
        h('input', { name: `option ${key}` }),
        h('span', { class: 'note' }, schema.description ?? ''),
      ),
    ),
  );
}

function readOptions(field: Field): Record<string, unknown> {
  const filled = Object.entries(table[select.selectedIndex]?.options.properties ?? {}).filter(([key]) =>
    field(`option ${key}`),
  );
  return Object.fromEntries(filled.map(([key, { type }]) => [key, readValue(field(`option ${key}`), type)]));
}

function readValue(text: string, type: string | undefined): unknown {
  try {
    return type === 'string' ? text : JSON.parse(text);
  } catch {
    // The service says what it expected.
    return text;
  }
}

function readMatchers(field: Field): Matcher[] {
  const lists = ['groups', 'numbers', 'prefixes'].filter(field);
  const matchers: Matcher[] = lists.map((key) => ({
    [key]: field(key)
      .split(/\s*,\s*/)
      .filter(Boolean),
  }));
  if (field('contact')) matchers.push({ contact: true });
  if (field('repeat')) matchers.push({ repeat: {} });
  if (field('anonymous')) matchers.push({ anonymous: true });
  if (matchers.length === 0) throw new Error('Say which callers: tick a box, or fill in a field.');
  return matchers;
}

/** Adding must never replace a rule. */
function freeName(field: Field): string {
  const taken = (name: string): boolean => current().strategies.some((rule) => rule.name === name);
  if (taken(field('rule'))) throw new Error(`There is a rule named “${field('rule')}” already. Choose another name.`);
  let name = field('rule') || field('strategy');
  for (let count = 2; taken(name); count++) name = `${field('strategy')}-${count}`;
  return name;
}
