// The stack, with the trace of a tried call drawn on it.
import type { Activation, Decision, TraceStep } from 'ringstack';
import { api } from './api.js';
import { byId, h, onClick, onSubmit } from './dom.js';
import { change, current, load, path, watch } from './state.js';
import { fromWall, showTime } from './time.js';
import { describeCaller, describeRule, describeStep, describeWhy, hasEnded } from './words.js';

let tried: Decision | undefined;

onSubmit('try-form', async (field) => {
  const at = field('at') ? new Date(fromWall(Date.parse(`${field('at')}Z`))).toISOString() : undefined;
  tried = await api<Decision>('POST', path('/preview'), { from: field('from'), at });
  byId('try-result').replaceChildren(
    `${describeCaller(tried.caller)}, ${showTime(tried.at)}: `,
    h('strong', {}, tried.announcement),
    h('span', { class: 'note' }, h('br'), `Why: ${describeWhy(tried)}.`),
  );
  await load();
});

watch((phone) => {
  if (tried?.phone !== phone.id || tried.revision !== phone.revision) {
    tried = undefined;
    byId('try-result').replaceChildren();
  }
  const list = byId('stack');
  const focused = list.contains(document.activeElement) && document.activeElement?.id;
  const reachedBase = !tried?.trace.some((step) => step.outcome === 'answered');
  const base: TraceStep | undefined = tried && {
    name: '',
    strategy: '',
    outcome: reachedBase ? 'answered' : 'not-reached',
    reason: null,
    policy: null,
  };
  list.replaceChildren(
    ...phone.strategies.toReversed().map(ruleItem),
    h(
      'li',
      { class: `rule ${base?.outcome ?? ''}` },
      h('div', {}, h('p', { class: 'note' }, 'A plain ringtone lies beneath every stack.'), stepLine(base)),
    ),
  );
  // Keeps a keyboard user's place, or hands it on if their rule is gone.
  if (focused) (document.getElementById(focused) ?? byId('add').querySelector('summary'))?.focus();
});

function stepLine(step: TraceStep | undefined): HTMLElement | string {
  return step ? h('p', { class: 'step' }, describeStep(step)) : '';
}

function ruleItem(rule: Activation): HTMLElement {
  const { name, strategy } = rule;
  const tail = `/strategies/${encodeURIComponent(name)}`;
  const step = tried?.trace.find((each) => each.name === name);
  const isOn = rule.enabled && !hasEnded(rule);
  const switched = { ...rule, enabled: !isOn, snoozedUntil: null, until: hasEnded(rule) ? null : rule.until };
  const toggle = h('button', {
    id: `switch ${name}`,
    type: 'button',
    class: 'switch',
    role: 'switch',
    'aria-checked': String(isOn),
    'aria-label': name,
  });
  const remove = h(
    'button',
    { id: `remove ${name}`, type: 'button', class: 'remove', 'aria-label': `Remove ${name}` },
    'Remove',
  );
  return h(
    'li',
    { class: `rule ${step?.outcome ?? ''}` },
    onClick(toggle, () => change('PUT', tail, switched, current().revision)),
    h('div', {}, h('p', {}, name === strategy ? '' : h('strong', {}, `${name}: `), describeRule(rule)), stepLine(step)),
    onClick(remove, () => change('DELETE', tail)),
  );
}
