// Turning quiet off disables a quiet rule that has no schedule. People do not expect that of a rule that they wrote to
// silence strangers, so the reply to a change tells them.
import { quote } from './input/errors.js';
import { QUIET, QUIET_STRATEGIES } from './input/quiet-names.js';
import { type Activation, isScheduled } from './rules/rule.js';

const STRANGERS = '"when":[{"contact":false}]';
const EVERYONE = '"when":[{"contact":true},{"contact":false}], which fits every caller';

/** The note for a rule that has just been written, if it counts as quiet mode although it may not be meant to. */
export function notesOnWritten(rule: Activation): string[] {
  const { name, strategy, enabled, when, unless = [] } = rule;
  const isQuietMode = name !== QUIET && enabled && QUIET_STRATEGIES.includes(strategy) && !when;
  if (!isQuietMode || unless.length === 0 || isScheduled(rule)) return [];
  const surprise = 'So quiet mode reads as on, and turning it off disables this rule for good.';
  return [`The rule ${quote(name)} counts as quiet mode. ${surprise} ${cureFor(rule)}`];
}

/** The note for a rule that a change of quiet mode has just disabled. The switch needs none. */
export function notesOnDisabled(rule: Activation): string[] {
  if (rule.name === QUIET) return [];
  const wayBack = 'Turning quiet on does not bring it back: PATCH it with {"enabled":true}.';
  return [`The rule ${quote(rule.name)} counted as quiet mode, and is now disabled. ${wayBack} ${cureFor(rule)}`];
}

/** Names a `when` that leaves the rule the callers that it has. */
function cureFor({ unless = [] }: Activation): string {
  const sparesContacts = unless.some((matcher) => matcher.contact === true && Object.keys(matcher).length === 1);
  return `To keep it apart from quiet mode, add ${sparesContacts ? STRANGERS : EVERYONE}.`;
}
