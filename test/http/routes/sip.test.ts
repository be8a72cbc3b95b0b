import { expect, test } from 'vitest';
import { strategies } from '../../../src/index.js';
import { sharedApp, testApp } from '../../support/app.js';
import { instruct } from '../../support/apps.js';
import { ALICE } from '../../support/client.js';

const HOSTILE = [
  ...['a\r\nX: y', 'a;x=y', 'Intercom', 'Auto Answer', 'alert-autoanswer', 'RingAnswer'].map((tone) => ({ tone })),
  ...[
    'sip:b@x>\r\nX: y',
    'sip:b@x?Alert-Info=x',
    'sip:b@x;intercom=true',
    'sip:b@x;%61nswer-after=0',
    'sip:b%0d%0a@x',
    '2001\r\n2',
    '"a" <sip:b@x>',
  ].map((to) => ({ to })),
];

/** Answers with whatever it is given. */
const custom = {
  name: 'custom',
  description: '',
  options: { type: 'object' },
  advertise: ({ options: { to, tone } }) => ({ announcement: 'x', action: to ? 'forward' : 'ring', tone, target: to }),
};
const app = sharedApp((options) => testApp({ ...options, strategies: { ...strategies, custom } }));

test.each(HOSTILE)('%j reaches no header, from settings or from a custom strategy', async (options) => {
  const api = await app();
  expect(
    (await api.send('PUT', ALICE, { strategies: [{ strategy: options.to ? 'forward' : 'ringtone', options }] })).status,
  ).toBe(422);

  const reply = await instruct(api, { strategies: [{ name: 'custom', options }] });
  expect(reply).toMatchObject({
    status: 0,
    contact: '',
    alertInfo: expect.stringMatching(/^<urn:alert:priority:normal>(;info=a-x-y)?$/),
  });
});
