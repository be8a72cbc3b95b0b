// The one switch for quiet, and what the phone does right now.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { QUIET } from '../../core/input/quiet-names.js';
import { change } from '../api/changes.js';
import type { Owner } from '../api/owner.js';
import { inOrder, ringsThroughQuiet } from '../model/order.js';
import { isNotedAsQuiet, isPaused, isSwitchedOn, newRule, sendsAway, silences, usualPriority } from '../model/rules.js';
import { nextTimeOfDay, showClock, showTime } from '../model/time.js';
import type { PhoneView, Rule } from '../model/types.js';
import { Button, ErrorLine, Form, Switch } from '../ui/controls.js';
import { SelectField, TextField } from '../ui/fields.js';
import { useAction } from '../ui/hooks.js';
import { RuleText } from '../ui/rule-text.js';
import { describeOutcome } from '../words/calls.js';
import { capitalised, inWords } from '../words/lists.js';
import { mention, mentionAll } from '../words/rules.js';

const RING_CHOICES: [minutes: string, words: string][] = [
  ['20', '20 minutes'],
  ['60', '1 hour'],
  ['120', '2 hours'],
  ['240', '4 hours'],
];

interface Props {
  owner: Owner<PhoneView>;
  onEdit(rule: Rule): void;
}

export function QuietCard({ owner, onEdit }: Props): VNode {
  const { view, zone, path } = owner;
  const all = inOrder(view.strategies, owner.policies);
  const { run, error } = useAction();
  const [until, setUntil] = useState('07:00');
  const [minutes, setMinutes] = useState('20');

  const setQuiet = (done: string, body: object): Promise<void> =>
    change(owner, done, { method: 'PUT', path: `${path}/quiet`, body });
  const toggle = (): Promise<void> => change(owner, describeToggle, { method: 'POST', path: `${path}/quiet/toggle` });

  function describeToggle(notes?: string[]): string {
    const disabled = all.filter(({ rule, policy }) => !policy && isNotedAsQuiet(rule.name, notes));
    const caveat = disabled.length > 0 ? `. That has switched off ${mentionAll(disabled)} for good` : '';
    return `Turned quiet ${view.quiet.enabled ? 'off' : 'on'}${caveat}`;
  }

  function quietUntil(): Promise<void> {
    // The service reads a time of day only for a phone that has a time zone.
    const end = view.timeZone ? until : nextTimeOfDay(until, zone);
    return setQuiet(`Turned quiet on until ${showClock(until)}`, { enabled: true, until: end });
  }

  function ringForAWhile(): Promise<void> {
    // The service pauses only the phone's own quiet rules. Someone who waits for a call has to hear of the others.
    const unpaused = all.filter(
      ({ rule, policy }) => isSwitchedOn(rule) && !rule.when && (sendsAway(rule) || (policy && silences(rule))),
    );
    const caveat = unpaused.length > 0 ? `, but not ${mentionAll(unpaused)}` : '';
    const done = `Paused quiet for ${new Map(RING_CHOICES).get(minutes)}${caveat}`;
    return setQuiet(done, { enabled: false, minutes: Number(minutes) });
  }

  const unusedSwitch = newRule({ name: QUIET, strategy: view.quiet.strategy, priority: 0, enabled: false });
  const switchRule = view.strategies.find(({ name }) => name === QUIET) ?? {
    ...unusedSwitch,
    priority: usualPriority(unusedSwitch, owner.strategies),
  };

  const ringing = all.filter(({ rule }) => isSwitchedOn(rule) && ringsThroughQuiet(rule, all));

  return (
    <section class="card quiet" aria-label="Quiet">
      <div class="quiet-head">
        <div>
          <Switch label="Quiet mode" showsLabel isOn={view.quiet.enabled} onClick={() => run(toggle)} />
          <p id="quiet-state" class="note">
            {describeQuiet(owner)}
          </p>
        </div>
        <p role="status" class="now">
          <span class="note">If a stranger calls now</span>{' '}
          <strong id="announcement">{owner.local(describeOutcome(view.announcement))}</strong>
        </p>
      </div>
      {view.emergencyUntil && (
        <p id="emergency" class="warning">
          This phone has called the emergency services. So that they can call back, every call rings aloud until{' '}
          {showTime(view.emergencyUntil, zone)}, whatever the rules say.
        </p>
      )}
      <div class="quiet-actions">
        <Button
          label="Quiet for an hour"
          onClick={() => run(() => setQuiet('Turned quiet on for an hour', { enabled: true, minutes: 60 }))}
        />
        <Form name="Quiet until a time" submit="Go quiet" isInline onSubmit={quietUntil}>
          <TextField label="Quiet until" type="time" required value={until} onChange={setUntil} />
        </Form>
        <Form name="Ring for a while" submit="Let it ring" isInline onSubmit={ringForAWhile}>
          <SelectField label="Ring for" choices={RING_CHOICES} value={minutes} onChange={setMinutes} />
        </Form>
      </div>
      <ErrorLine error={error} />
      <ul id="quiet-summary" class="note">
        <li>
          <RuleText placed={{ rule: switchRule }} all={all} owner={owner}>
            {' '}
            <Button
              label="Change"
              of="what the switch does"
              look="link"
              onClick={() => run(() => onEdit(switchRule))}
            />
          </RuleText>
        </li>
        {ringing.map((placed) => (
          <li key={`${placed.policy?.id}/${placed.rule.name}`}>
            <RuleText placed={placed} all={all} owner={owner} />
          </li>
        ))}
      </ul>
    </section>
  );
}

function describeQuiet({ view, zone }: Owner<PhoneView>): string {
  const { enabled, until, by } = view.quiet;
  if (enabled) {
    const causes = by.map((name) => mention(name));
    const isSwitchAlone = by.every((name) => name === QUIET);
    const end = until ? `On until ${showTime(until, zone)}` : 'On until you turn it off';
    return isSwitchAlone ? `${end}.` : `${end}, because of ${inWords(causes, 'and')}.`;
  }
  const paused = view.strategies.filter((rule) => silences(rule) && !rule.when && isSwitchedOn(rule) && isPaused(rule));
  const pauses = paused.map(
    ({ name, snoozedUntil }) => `${capitalised(mention(name))} is paused until ${showTime(snoozedUntil ?? '', zone)}.`,
  );
  return pauses.join(' ');
}
