import { test } from 'vitest';
import { appWithRules } from '../../support/apps.js';
import { ALICE } from '../../support/client.js';
import { listen, soon } from '../../support/events.js';

test('a stream hears of what a clock that is set back has changed', async () => {
  const api = await appWithRules([{ strategy: 'silent', during: [{ from: '12:00', to: '13:00' }] }]);
  const heard = await listen(`${await api.serve()}${ALICE}/events`);
  api.clock.advance(-1);
  await soon(() => heard.phones.map(({ announcement }) => announcement)).toEqual(['silent', 'ringtone']);
});
