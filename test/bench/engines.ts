// The workload's policy in three rule engines. Each gets ready-made facts, and one rule set serves every phone.
import { HOLIDAY, MOBILE } from './workload.js';

const day = (date) => Date.parse(date) / 86_400_000;
const [FIRST, LAST] = [day(HOLIDAY.startDate), day(HOLIDAY.endDate)];
const FORWARD = `forward to ${MOBILE}`;

async function jsonRulesEngine() {
  const { Engine } = await import('json-rules-engine');
  const test = (operator) => (fact, value) => ({ fact, operator, value });
  const [is, atLeast, below] = ['equal', 'greaterThanInclusive', 'lessThan'].map(test);
  const notUrgent = [is('family', false), is('repeat', false)];
  const rules = [
    ['rejected', { any: [is('blocked', true), is('premium', true)] }],
    ['voicemail', { all: [atLeast('day', FIRST), below('day', LAST + 1)] }],
    [
      FORWARD,
      { all: [is('work', true), { any: [atLeast('weekday', 5), below('minute', 540), atLeast('minute', 1020)] }] },
    ],
    ['silent', { all: [...notUrgent, { any: [atLeast('minute', 1320), below('minute', 420)] }] }],
    [
      'vibrator',
      { any: [{ all: notUrgent }, { all: [below('weekday', 5), atLeast('minute', 540), below('minute', 600)] }] },
    ],
  ];
  const engine = new Engine(
    rules.map(([type, conditions], rank) => ({ conditions, event: { type, params: { rank } } })),
  );
  return async (facts) =>
    (await engine.run(facts)).events.sort((a, b) => a.params.rank - b.params.rank)[0]?.type ?? 'ringtone';
}

async function zenEngine() {
  const { ZenEngine } = await import('@gorules/zen-engine');
  const rules = [
    ['rejected', 'blocked or premium'],
    ['voicemail', `day >= ${FIRST} and day <= ${LAST}`],
    [FORWARD, 'work and (weekday >= 5 or minute < 540 or minute >= 1020)'],
    ['silent', 'not family and not repeat and (minute >= 1320 or minute < 420)'],
    ['vibrator', '(not family and not repeat) or (weekday < 5 and minute >= 540 and minute < 600)'],
    ['ringtone', ''],
  ];
  const content = {
    hitPolicy: 'first',
    inputs: [{ id: 'when', name: 'when' }],
    outputs: [{ id: 'answer', name: 'answer', field: 'answer' }],
    rules: rules.map(([answer, when], index) => ({ _id: `r${index}`, when, answer: JSON.stringify(answer) })),
  };
  const decision = new ZenEngine().createDecision({
    nodes: [
      { id: 'in', type: 'inputNode', name: 'in' },
      { id: 'table', type: 'decisionTableNode', name: 'table', content },
      { id: 'out', type: 'outputNode', name: 'out' },
    ],
    edges: [
      { id: 'a', sourceId: 'in', targetId: 'table' },
      { id: 'b', sourceId: 'table', targetId: 'out' },
    ],
  });
  return async (facts) => (await decision.evaluate(facts)).result.answer;
}

async function jsonLogicEngine() {
  const { LogicEngine } = await import('json-logic-engine');
  const fact = (name) => ({ var: name });
  const [atLeast, below] = ['>=', '<'].map((operator) => (name, value) => ({ [operator]: [fact(name), value] }));
  const notUrgent = { '!': { or: [fact('family'), fact('repeat')] } };
  const rules = [
    ['rejected', { or: [fact('blocked'), fact('premium')] }],
    ['voicemail', { and: [atLeast('day', FIRST), below('day', LAST + 1)] }],
    [FORWARD, { and: [fact('work'), { or: [atLeast('weekday', 5), below('minute', 540), atLeast('minute', 1020)] }] }],
    ['silent', { and: [notUrgent, { or: [atLeast('minute', 1320), below('minute', 420)] }] }],
    ['vibrator', { or: [notUrgent, { and: [below('weekday', 5), atLeast('minute', 540), below('minute', 600)] }] }],
  ];
  return new LogicEngine().build({ if: [...rules.flatMap(([answer, when]) => [when, answer]), 'ringtone'] });
}

export const ENGINES = {
  'json-rules-engine': jsonRulesEngine,
  'zen-engine': zenEngine,
  'json-logic-engine': jsonLogicEngine,
};
