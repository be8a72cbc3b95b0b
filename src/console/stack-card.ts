// The stack, with the trace of a tried call drawn on it.
import type { Activation, Decision, TraceStep } from 'ringstack/core';
import { api } from './api.js';
import { action, attempt, byId, h, offerUndo, onClick, onSubmit, redraw } from './dom.js';
import { type Placed, wholeStack } from './policies.js';
import { editRule } from './rule-form.js';
import { change, current, load, path, rulePath, watch } from './state.js';
import { fromWall, showTime } from './time.js';
import { describeCaller, describeRule, describeStep, describeWhy, hasEnded } from './words.js';

type Step = Pick<TraceStep, 'outcome' | 'reason'>;

let tried: Decision | undefined;
let latest = 0;

onSubmit('try-form', async (field) => {
  const at = field('at') ? new Date(fromWall(Date.parse(`${field('at')}Z`))).toISOString() : undefined;
  await load();
  tried = await api<Decision>('POST', path('/preview'), { from: field('from'), at });
  byId('try-result').replaceChildren(
    `${describeCaller(tried.caller)}, ${showTime(tried.at)}: `,
    h('strong', {}, tried.announcement),
    h('span', { class: 'note' }, h('br'), `Why: ${describeWhy(tried)}.`),
  );
  await draw();
});

watch((phone) => {
  if (tried?.phone !== phone.id || tried.revision !== phone.revision) {
    tried = undefined;
    byId('try-result').replaceChildren();
  }
  // Not through the card, where it would wipe the error of a form.
  draw().catch((error) => attempt(byId('stack'), () => Promise.reject(error)));
});

async function draw(): Promise<void> {
  const request = ++latest;
  const stack = await wholeStack();
  if (request !== latest) return;
  const isAnswered = tried?.trace.some((step) => step.outcome === 'answered');
  const base: Step | undefined = tried && { outcome: isAnswered ? 'not-reached' : 'answered', reason: null };
  redraw(byId('stack'), [
    ...stack.map(ruleItem),
    item(base, '', h('p', { class: 'note' }, 'A plain ringtone lies beneath every stack.')),
  ]);
}

function item(
  step: Step | undefined,
  before: HTMLElement | string,
  words: HTMLElement,
  ...after: HTMLElement[]
): HTMLElement {
  return h(
    'li',
    { class: `rule ${step?.outcome ?? ''}` },
    before,
    h('div', {}, words, step ? h('p', { class: 'step' }, describeStep(step)) : ''),
    ...after,
  );
}

function ruleItem({ rule, policy }: Placed): HTMLElement {
  const { name, strategy } = rule;
  const step = tried?.trace.find((each) => each.name === name && each.policy === (policy?.id ?? null));
  const words = h('p', {}, name === strategy ? '' : h('strong', {}, `${name}: `), describeRule(rule));
  if (policy) {
    if ((rule.during ?? rule.outside) && policy.timeZone !== current().timeZone)
      words.append(` (in ${policy.timeZone})`);
    if (!rule.enabled) words.append(', switched off');
    return item(step, '', words, h('span', { class: 'badge' }, `Policy: ${policy.name ?? policy.id}`));
  }

  const isOn = rule.enabled && !hasEnded(rule);
  const toggle = h('button', {
    id: `switch ${name}`,
    type: 'button',
    class: 'switch',
    role: 'switch',
    'aria-checked': String(isOn),
    'aria-label': name,
  });
  onClick(toggle, () =>
    change('PATCH', rulePath(name), { enabled: !isOn, snoozedUntil: null, ...(hasEnded(rule) && { until: null }) }),
  );
  return item(
    step,
    toggle,
    words,
    h(
      'span',
      { class: 'actions' },
      action('Edit', name, () => editRule(rule)),
      action('Remove', name, () => remove(rule)),
    ),
  );
}

async function remove(rule: Activation): Promise<void> {
  const place = current().strategies.findIndex(({ name }) => name === rule.name);
  await change('DELETE', rulePath(rule.name));
  // As part of the whole stack, since its place among equals matters.
  offerUndo('stack-undo', `Removed “${rule.name}”`, () =>
    change('PUT', '/strategies', { strategies: current().strategies.toSpliced(place, 0, rule) }, current().revision),
  );
}
