import { expect, test } from 'vitest';
import { strategies } from '../../../src/index.js';
import { appWithRules, lunch } from '../../support/apps.js';
import { ALICE } from '../../support/client.js';

test.each([
  [[]],
  [[lunch]],
  [[{ name: 'quiet', strategy: 'silent', unless: [{ repeat: { withinMinutes: 5, minGapSeconds: 1 } }] }]],
])('a quiet reply can be put back, to no effect: %j', async (rules) => {
  const api = await appWithRules(rules);
  const reply = await api.send('PUT', `${ALICE}/quiet`, await api.ok('GET', `${ALICE}/quiet`));
  expect(reply.headers.etag).toBe('"1"');
  expect((await api.ok('PUT', `${ALICE}/quiet`, { ...reply.body, unless: [{ contact: true }] })).unless).toEqual([
    { contact: true },
  ]);
});

test('the switch has room in a stack that is full of rules or of bytes', async () => {
  const many = Array.from({ length: 100 }, (_, n) => ({ ...lunch, name: `r${n}` }));
  const api = await appWithRules(many);
  for (const enabled of [false, true]) await api.ok('PUT', `${ALICE}/quiet`, `enabled=${enabled}`);
  await api.ok('PUT', ALICE, await api.ok('GET', ALICE));

  const full = await appWithRules([lunch], {
    strategies: { ...strategies, pad: { name: 'pad', description: '', options: {}, advertise() {} } },
  });
  const pad = (length) => full.send('PUT', `${ALICE}/strategies/pad`, { options: { text: 'x'.repeat(length) } });
  const excess = /That makes (\d+)/.exec((await pad(1_000_000)).body.detail)[1] - 1_000_000;
  expect((await pad(1_000_000 - excess)).status).toBe(200);
  for (const form of ['enabled=false', 'enabled=True&minutes=0.5']) await full.ok('PUT', `${ALICE}/quiet`, form);
});
