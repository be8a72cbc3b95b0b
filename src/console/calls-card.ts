import type { Activation, Decision } from 'ringstack/core';
import { api } from './api.js';
import { editContact } from './contacts-card.js';
import { action, attempt, byId, h, offerUndo, redraw } from './dom.js';
import { change, current, freeName, path, rulePath, watch } from './state.js';
import { showTime } from './time.js';
import { describeCaller, describeWhy } from './words.js';

const SHOWN = 10;

let calls: Decision[] = [];

watch(({ id }) =>
  attempt(byId('calls-card'), async () => {
    const before = calls;
    const page = await api<{ calls: Decision[] }>('GET', path(`/calls?limit=${SHOWN}`));
    // Events may have come while this was on its way.
    if (id === current().id) show([...calls.filter((call) => !before.includes(call)), ...page.calls]);
  }),
);

export function addCall(call: Decision): void {
  show([call, ...calls]);
}

function show(list: Decision[]): void {
  const { id } = current();
  calls = list
    .filter((call, index) => call.phone === id && list.findIndex((other) => other.id === call.id) === index)
    .slice(0, SHOWN);
  const none = h(
    'li',
    { class: 'note' },
    `No calls yet. Your softphone or proxy posts them to /v1/phones/${id}/advertise.`,
  );
  redraw(byId('calls'), calls.length > 0 ? calls.map(callItem) : [none]);
}

function callItem(call: Decision): HTMLElement {
  const { number, name, contact } = call.caller;
  const actions: HTMLElement[] = [];
  // A label such as WIRELESS CALLER is nobody's number.
  if (number && /[\d@]/.test(number)) {
    const isBlocked = blockedNumbers().includes(number);
    actions.push(action(isBlocked ? 'Unblock' : 'Block', number, () => setBlocked(number, !isBlocked), call.id));
    if (!contact)
      actions.push(
        action('Add to contacts', number, () => editContact({ name, numbers: [number], groups: [] }), call.id),
      );
  }
  return h(
    'li',
    { class: 'item' },
    h(
      'div',
      { class: 'row' },
      h('bdi', {}, describeCaller(call.caller)),
      h('time', { class: 'note', datetime: call.at }, showTime(call.at)),
    ),
    h('div', { class: 'row' }, h('strong', {}, call.announcement), h('span', { class: 'actions' }, ...actions)),
    h('p', { class: 'note' }, `Why: ${describeWhy(call)}.`),
  );
}

/** A rule that rejects a list of numbers and does nothing else. One that has been narrowed would not really block. */
function blockList(): Activation | undefined {
  return current().strategies.find(
    ({ name, strategy, enabled, when, unless, during, outside, until }) =>
      name.startsWith('blocked') &&
      strategy === 'reject' &&
      enabled &&
      !(unless ?? during ?? outside ?? until) &&
      `${when?.flatMap(Object.keys)}` === 'numbers',
  );
}

const blockedNumbers = (): string[] => blockList()?.when?.[0]?.numbers ?? [];

async function setBlocked(number: string, isBlocked: boolean): Promise<void> {
  const store = (wanted: boolean): Promise<void> => {
    const [rule, { revision }] = [blockList(), current()];
    const numbers = [...blockedNumbers().filter((each) => each !== number), ...(wanted ? [number] : [])];
    const tail = rulePath(rule?.name ?? freeName('blocked'));
    if (numbers.length === 0) return change('DELETE', tail, undefined, revision);
    return change(rule ? 'PATCH' : 'PUT', tail, { strategy: 'reject', when: [{ numbers }] }, revision);
  };
  await store(isBlocked);
  offerUndo('calls-undo', `${isBlocked ? 'Blocked' : 'Unblocked'} ${number}`, () => store(!isBlocked));
}
