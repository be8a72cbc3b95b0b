import { expect, test } from 'vitest';
import { strategies } from '../../../src/index.js';
import { appWithRules, lunch } from '../../support/apps.js';
import { ALICE, bearer, CALLER, TOKEN } from '../../support/client.js';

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

test.each(['PUT', 'POST'])('with %s, one word is a whole body, whatever its content type', async (method) => {
  const api = await appWithRules();
  for (const type of [
    'application/json',
    'text/plain',
    'application/octet-stream',
    'application/x-www-form-urlencoded',
  ]) {
    const states = [];
    for (const word of ['ON', 'OFF', 'true', 'False\n', '"on"', 'off'])
      states.push((await api.ok(method, `${ALICE}/quiet`, word, { 'content-type': type })).enabled);
    expect(states, type).toEqual([true, false, true, false, true, false]);
  }
  for (const word of ['onn', 'null', 'toggle'])
    expect((await api.send(method, `${ALICE}/quiet`, word)).status).toBe(422);
});

test('POST does what PUT does', async () => {
  const api = await appWithRules();
  expect(await api.ok('POST', `${ALICE}/quiet`, 'enabled=true&minutes=60&strategy=silent')).toMatchObject({
    announcement: 'silent',
    until: '2030-01-07T18:00:00.000Z',
  });
  expect((await api.send('POST', `${ALICE}/quiet`, { enabled: false }, { 'if-match': '"1"' })).status).toBe(412);
});

test.each(['PUT', 'POST'])(
  'with %s, a pbx key turns quiet on and off, and cannot change what it does',
  async (method) => {
    const unless = [{ numbers: [CALLER] }];
    const api = await appWithRules([{ name: 'quiet', strategy: 'silent', enabled: false, unless }], { token: TOKEN });
    const key = bearer((await api.ok('POST', '/v1/keys', { role: 'pbx' })).token);
    const status = async (body, query = '') => (await api.send(method, `${ALICE}/quiet${query}`, body, key)).status;

    for (const more of [
      { strategy: 'reject' },
      { strategy: 'discreet' },
      { unless: [] },
      { unless: [{ contact: true }] },
    ])
      for (const enabled of [true, false]) expect(await status({ enabled, ...more }), JSON.stringify(more)).toBe(403);
    // A dry run's reply would show who has called.
    expect([await status({ enabled: true }, '?dryRun=true'), (await api.ok('GET', ALICE)).revision]).toEqual([403, 1]);

    const reply = await api.ok('GET', `${ALICE}/quiet`, undefined, key);
    for (const body of [
      { ...reply, enabled: true },
      { enabled: false, minutes: 5 },
      { enabled: true, until: '07:00' },
    ])
      expect(await status(body)).toBe(200);
    expect(await api.ok('GET', `${ALICE}/quiet`)).toMatchObject({ enabled: true, strategy: 'silent', unless });
  },
);
