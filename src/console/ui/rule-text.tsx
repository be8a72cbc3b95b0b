import type { ComponentChildren, VNode } from 'preact';
import type { Owner } from '../api/owner.js';
import { readNames } from '../api/preview.js';
import type { Placed } from '../model/order.js';
import { capitalised } from '../words/lists.js';
import { describeRule } from '../words/rules.js';
import { useLoad } from './hooks.js';

/** Each takes a request, and a sentence shows no more. */
const MOST_LOOKED_UP = 5;

interface Props {
  placed: Placed;
  /** The whole order, with this rule in it. */
  all: Placed[];
  owner: Owner;
  /** Follows the last sentence. */
  children?: ComponentChildren;
}

/** A whole rule in words. Every part of the page shows rules with this, so that none tells half of one. */
export function RuleText({ placed, all, owner, children }: Props): VNode {
  const { zone, local } = owner;
  const { strategy, when = [] } = placed.rule;
  const welcome = strategy === 'ringtone' ? when.flatMap(({ numbers = [] }) => numbers).slice(0, MOST_LOOKED_UP) : [];
  const names = useLoad(() => readNames(owner, welcome), [owner.view, `${welcome}`]).value ?? new Map<string, string>();
  const { lead, lists, rest } = describeRule(placed, all, zone, names);
  const ending = lists.length > 0 ? rest : `${lead} ${rest}`.trim();
  return (
    <div class="sentence">
      {lists.length > 0 && <p>{local(lead)}</p>}
      {lists.map(({ title, items }) => (
        <div key={title} class="parts">
          <p>{title}:</p>
          <ul>
            {items.map((item, index) => (
              <li key={index}>{local(capitalised(item))}</li>
            ))}
          </ul>
        </div>
      ))}
      {(ending || children) && (
        <p>
          {local(ending)}
          {children}
        </p>
      )}
    </div>
  );
}
