import type { Decision } from 'ringstack';
import { api } from './api.js';
import { attempt, byId, h } from './dom.js';
import { current, path, watch } from './state.js';
import { showTime } from './time.js';
import { describeCaller, describeWhy } from './words.js';

watch(({ id }) =>
  attempt(byId('calls-card'), async () => {
    const { calls } = await api<{ calls: Decision[] }>('GET', path('/calls?limit=20'));
    if (id !== current().id) return;
    const none = h(
      'li',
      { class: 'note' },
      `No calls yet. Your softphone or proxy posts them to /v1/phones/${id}/advertise.`,
    );
    byId('calls').replaceChildren(...(calls.length > 0 ? calls.map(callItem) : [none]));
  }),
);

function callItem(call: Decision): HTMLElement {
  return h(
    'li',
    { class: 'call' },
    h(
      'div',
      { class: 'row' },
      h('bdi', {}, describeCaller(call.caller)),
      h('time', { class: 'note', datetime: call.at }, showTime(call.at)),
    ),
    h('strong', {}, call.announcement),
    h('p', { class: 'note' }, `Why: ${describeWhy(call)}.`),
  );
}
