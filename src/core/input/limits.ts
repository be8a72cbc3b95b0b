/** What one phone may hold. The operations page lists these for users. */
export const LIMITS = {
  rules: 100,
  /** Small enough to be put back in one request. */
  stackBytes: 1_000_000,
  matchers: 2_000,
  matcherNumbers: 10_000,
  patterns: 1_000,
  names: 250,
  repeatCount: 10,
  windows: 1_000,
  repeatMatchers: 100,
  policies: 10,
  calendars: 10,
  calendarMegabytes: 16,
  calendarStretches: 50_000,
  contacts: 50_000,
  bookNumbers: 250_000,
  contactNumbers: 1_000,
  contactGroups: 100,
  nameLength: 200,
  groupLength: 100,
  callerIdLength: 256,
  repeatMinutes: 1_440,
  lookBackDays: 365,
  outgoingCalls: 10_000,
} as const;

/** A call may meet ten policies, so they hold less of what costs the most for each call. */
export const POLICY_LIMITS = { ...LIMITS, names: 50, repeatMatchers: 10 };

export type Limits = Record<keyof typeof LIMITS, number>;
