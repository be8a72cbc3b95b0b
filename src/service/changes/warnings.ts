import type { Ruleset } from '../../core/ruleset.js';
import type { Warning } from '../../core/warnings/warnings.js';
import { inTurns } from '../../runtime/turns.js';

/** A full stack under full policies takes a second or so, and other calls are answered meanwhile. */
export async function collectWarnings(storedId: string, ruleset: Ruleset): Promise<Warning[]> {
  const warnings: Warning[] = [];
  await inTurns(storedId, ruleset.warningsInSteps(), (warning) => warning && warnings.push(warning));
  return warnings;
}
