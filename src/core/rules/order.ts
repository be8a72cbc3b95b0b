// Which rule of a stack comes first. The console bundles this file, so that it shows the order that calls meet.
import { QUIET, QUIET_STRATEGIES } from '../input/quiet-names.js';

/** The usual priority of `silent`, and so the highest at which the quiet switch stands by itself. */
export const SILENT_PRIORITY = 30;
/** A priority between the usual ones of `silent` and `screening`, for a rule that rings through quiet mode. */
export const ABOVE_QUIET = 35;

/** The parts of a rule that decide its place. */
interface Ranked {
  name: string;
  strategy: string;
  priority: number;
  when?: unknown;
}

/** The quiet switch, where it sends callers away rather than keep the phone quiet. */
export const isDivertingSwitch = ({ name, strategy }: Pick<Ranked, 'name' | 'strategy'>): boolean =>
  name === QUIET && !QUIET_STRATEGIES.includes(strategy);

/** For sorting, innermost first. Rules that tie in every way stay in the order in which they came. */
export const stackOrder = (a: Ranked, b: Ranked): number => a.priority - b.priority || tieRank(a) - tieRank(b);

/** Rules for particular callers are furthest out. Next is a switch set to voicemail, which a silent night must not hide. */
function tieRank(rule: Ranked): number {
  if (rule.when) return 2;
  return isDivertingSwitch(rule) ? 1 : 0;
}
