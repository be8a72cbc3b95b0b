import { byId, onClick } from './dom.js';
import { change, watch } from './state.js';
import { showTime } from './time.js';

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
