import type { Activation, PhoneView } from 'ringstack/core';
import { byId, onClick, onSubmit, setFields } from './dom.js';
import { hiddenMatchers, matcherFields, readMatchers } from './matcher-fields.js';
import { wholeStack } from './policies.js';
import { change, current, rulePath, watch } from './state.js';
import { showTime } from './time.js';
import { describeMatchers } from './words.js';

onClick(byId('quiet-switch'), () => change('POST', '/quiet/toggle'));
onClick(byId('quiet-hour'), () => change('PUT', '/quiet', { enabled: true, minutes: 60 }));

watch(({ quiet: { enabled, until, by, announcement } }) => {
  const causes = by.filter((name) => name !== 'quiet').map((name) => `“${name}”`);
  const state = [
    until ? `until ${showTime(until)}` : 'until you turn it off',
    causes.length > 0 && `by ${causes.join(' and ')}`,
  ];
  byId('quiet-switch').setAttribute('aria-checked', String(enabled));
  byId('quiet-state').textContent = enabled ? state.filter(Boolean).join(', ') : '';
  // Rewriting a live region makes screen readers say it again.
  if (byId('announcement').textContent !== announcement) byId('announcement').textContent = announcement;
});

// A rule of its own, because the switch's exceptions would not get past a quiet schedule.
const ALWAYS = 'always-ring';
const KEYS = ['groups', 'contact', 'repeat'] as const;
const ABOVE_SILENT = 35;

const alwaysOf = (phone?: PhoneView): Activation | undefined => phone?.strategies.find(({ name }) => name === ALWAYS);
const fieldsOf = (phone?: PhoneView): Record<string, string> => ({
  strategy: phone?.quiet.strategy ?? '',
  ...matcherFields(alwaysOf(phone)?.when ?? [], KEYS),
});

watch((phone, previous) => {
  // Only if it has changed, so that an event does not wipe what is being typed.
  if (phone.id !== previous?.id || JSON.stringify(fieldsOf(phone)) !== JSON.stringify(fieldsOf(previous)))
    setFields('quiet-form', fieldsOf(phone));
  const { strategy, unless } = phone.quiet;
  const always = alwaysOf(phone);
  byId('quiet-summary').textContent = [
    strategy === 'silent' ? 'Silent' : 'Vibrates',
    always?.enabled && always.when
      ? `always rings for ${describeMatchers(always.when)}`
      : unless.length === 0 && 'no exceptions',
    unless.length > 0 && `the switch alone lets through ${describeMatchers(unless)}`,
  ]
    .filter(Boolean)
    .join('; ');
  const others = hiddenMatchers(always?.when ?? [], KEYS);
  byId('quiet-kept').textContent = others.length > 0 ? `And for ${describeMatchers(others)}.` : '';
});

onSubmit('quiet-form', async (field) => {
  const [strategy, always] = [field('strategy'), alwaysOf(current())];
  const when = readMatchers(field, always?.when ?? [], KEYS);
  if (strategy !== current().quiet.strategy) {
    // On the rule itself: through the switch, this would also turn quiet on or off.
    const exists = current().strategies.some(({ name }) => name === 'quiet');
    await change(
      exists ? 'PATCH' : 'PUT',
      rulePath('quiet'),
      exists ? { strategy } : { strategy, enabled: false },
      current().revision,
    );
  }
  const quietRules = (await wholeStack()).filter(
    ({ rule }) => ['discreet', 'silent'].includes(rule.strategy) && !rule.when,
  );
  const priority = Math.max(ABOVE_SILENT, ...quietRules.map(({ rule }) => rule.priority));
  if (when.length > 0 && JSON.stringify(when) !== JSON.stringify(always?.when))
    await change(
      always ? 'PATCH' : 'PUT',
      rulePath(ALWAYS),
      { strategy: 'ringtone', enabled: true, priority, when },
      current().revision,
    );
  else if (when.length === 0 && always?.when) await change('DELETE', rulePath(ALWAYS));
  byId<HTMLDetailsElement>('quiet-settings').open = false;
  byId('quiet-settings').querySelector('summary')?.focus();
});
