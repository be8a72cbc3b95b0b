// The names that make quiet mode. The console bundles this file, so it imports nothing.

/** The rule that the quiet switch turns on. */
export const QUIET = 'quiet';

/** A rule with one of these is quiet mode, whatever its name, unless it is only for some callers. */
export const QUIET_STRATEGIES = ['discreet', 'silent'];

/** What the quiet switch can do with a call. */
export const SWITCH_STRATEGIES = ['discreet', 'silent', 'voicemail', 'reject'] as const;
export type SwitchStrategy = (typeof SWITCH_STRATEGIES)[number];
