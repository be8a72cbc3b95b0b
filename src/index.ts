export { type ReadCalendarOptions, type ReadCalendarResult, readCalendar } from './calendars/index.js';
export * from './core/index.js';
export { type AppOptions, buildApp } from './http/app.js';
export { openStore } from './store/open.js';
export type { Store } from './store/store.js';
