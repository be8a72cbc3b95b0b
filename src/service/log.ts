/** Hears of faults only. Messages hold no token, password or caller's number. */
export type Log = (level: 'warn' | 'error', message: string) => void;

/** One line of JSON, so that no text can forge another entry. */
export const logToStderr: Log = (level, message) => {
  console.error(JSON.stringify({ time: new Date().toISOString(), level, message }));
};
