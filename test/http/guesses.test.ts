import { expect, test } from 'vitest';
import { sharedApp } from '../support/app.js';
import { appWithRules, blocked } from '../support/apps.js';
import { ALICE, bearer, CALLER, TOKEN } from '../support/client.js';

const unchanged = sharedApp((options) => appWithRules([blocked], options));

test.each([
  ['POST', '/v1/phones', {}, 405, /Create a phone.*PUT \/v1\/phones\/\{id\} with a body/],
  ['POST', `${ALICE}/contacts`, {}, 405, /PUT \/v1\/phones\/\{id\}\/contacts\/\{contactId\}/],
  ['POST', `${ALICE}/strategies`, {}, 405, /PUT \/v1\/phones\/\{id\}\/strategies\/\{name\}/],
  ['POST', `${ALICE}/quiet`, {}, 422, /required field "enabled".*POST …\/quiet\/toggle/],
  ['PATCH', `${ALICE}/quiet`, {}, 405, /PUT \S+quiet with a body such as \{"enabled":true\}/],
  ['GET', `${ALICE}/advertise?from=1`, undefined, 405, /POST \S+advertise with a body such as \{"from":/],
  ['POST', `${ALICE}/advertise?from=1`, undefined, 422, /in the body, such as \{"from":/],
  ['GET', `${ALICE}/quite`, undefined, 404, /Try .*\{id\}\/quiet/],
  ['GET', `${ALICE}/status`, undefined, 404, /GET \S+\/quiet\..*GET \/v1\/phones\/\{id\}\./],
  ['GET', '/status', undefined, 404, /GET \/healthz/],
  ['GET', '/v1/phones/blocked/quite', undefined, 404, /Try .*\{id\}\/quiet/],
  ['POST', `${ALICE}/calls`, {}, 405, /advertise.*has made to …\/outgoing/],
  ['POST', `${ALICE}/advertise`, { direction: 'out' }, 422, /outgoing one to …\/outgoing/],
  ['PATCH', `${ALICE}/dnd`, {}, 404, /PUT \S+quiet.*"minutes":60.*"unless"/],
  ['PATCH', `${ALICE}/rules`, {}, 404, /PUT \S+strategies\/\{name\} .*"when"/],
  ['POST', `${ALICE}/calendar`, {}, 404, /PUT \S+calendars\/\{name\}.*until a rule follows it/],
  ['GET', `${ALICE}/check?from=1`, undefined, 404, /POST \S+preview/],
  ['PUT', `${ALICE}/quiet`, { enabled: true, repeatCallers: true }, 422, /"unless":\[\{"repeat":\{\}\}\]/],
  ['PUT', `${ALICE}/strategies/screening`, { unknownCallers: true }, 422, /"when":\[\{"contact":false\}\]/],
  ['PUT', `${ALICE}/strategies/voicemail`, { afterRings: 4 }, 422, /"no-answer"/],
  ['GET', `${ALICE}/calls?missed=true&since=x`, undefined, 422, /disposition=missed.*Did you mean "start"/],
  ['POST', `${ALICE}/quiet/togle`, undefined, 404, /Try .*quiet\/toggle/],
  ['POST', `${ALICE}/quiet/on`, undefined, 404, /^(?!.*toggle)/],
  ['GET', `${ALICE}/voicemail`, undefined, 404, /GET …\/calls\?disposition=voicemail/],
  ['PATCH', ALICE, { ringtone: 'marimba' }, 422, /PUT …\/strategies\/ringtone.*"tone":/],
  ['PATCH', ALICE, { blocked: [CALLER] }, 422, /is a rule.*PUT …\/strategies\/\{name\}.*"reject"/],
  ['POST', `${ALICE}/dnd/on`, {}, 404, /"until":"07:00"/],
  ['GET', '/phones', undefined, 404, /Try \/v1\/phones/],
  ['PUT', `${ALICE}/strategies`, ['silent'], 422, /like this: \{"strategies":\["screening"\]\}/],
  ['PUT', `${ALICE}/strategies/silent`, { unless: ['family'] }, 422, /\{"groups":\["family"\]\}/],
  ['PUT', `${ALICE}/strategies/silent`, { unless: { contact: true } }, 422, /"unless":\[\{"contact":true\}\]/],
  [
    'PATCH',
    ALICE,
    { strategies: [{ name: 'silent', when: [{ repeat: true }] }] },
    422,
    /"repeat":\{"withinMinutes":15\}/,
  ],
  ['PUT', `${ALICE}/strategies/forward`, { to: CALLER }, 422, /\{"options":\{"to":/],
  ['PUT', `${ALICE}/strategies/silent`, { groups: ['family'] }, 422, /inside "when" and "unless"/],
  ['PATCH', ALICE, { minutes: 5 }, 422, /inside "quiet"/],
  ['POST', `${ALICE}/quiet/toggle`, { minutes: 5 }, 422, /PUT …\/quiet/],
  ['PUT', `${ALICE}/contacts/bob`, { numbers: CALLER }, 422, /"numbers":\["/],
  ['PATCH', ALICE, 'name=Desk', 400, /like this: \{"name":/],
  ['PATCH', ALICE, { quiet: 'banana' }, 422, /boolean or object.*"quiet":\{"enabled":true\}/],
  ['PATCH', ALICE, { quiet: { enabled: true, until: 'soon' } }, 422, /^\/quiet\/until/],
  ['GET', `${ALICE}/calls?action=ring&action=reject`, undefined, 422, /"action" only once/],
  ['GET', `${ALICE}/calls?limit=1&limit=2`, undefined, 422, /"limit" only once/],
  ['PUT', `${ALICE}?dryRun=true&dryRun=false`, {}, 422, /"dryRun" only once/],
  ['GET', `${ALICE}/calls?disposition=lost`, undefined, 422, /^\/disposition: Must be one of/],
  [
    'GET',
    `${ALICE}/calls?disposition=missed&disposition=lost`,
    undefined,
    422,
    /^\/disposition\/1: Must be one of[^/]*$/,
  ],
  ['PUT', `${ALICE}/quiet`, 'enabled=true&until=7am', 422, /^\/until.*like 07:00/],
  ['PUT', `${ALICE}/strategies/silent`, { snoozedUntil: '7 pm' }, 422, /like 07:00/],
  ['PATCH', ALICE, { id: 'bob' }, 422, /To rename/],
  ['PATCH', ALICE, { revision: 7 }, 422, /If-Match/],
  ['PATCH', ALICE, { announcement: 'silent' }, 422, /cannot be set/],
  ['PUT', `${ALICE}/quiet`, { enabled: false, until: '2031-01-01T00:00:00Z' }, 422, /goes with "enabled": true/],
  ['PATCH', `${ALICE}/strategies/blocked`, { name: 'other' }, 422, /keeps its name/],
  ['PATCH', `${ALICE}/strategies/blocked`, { wen: null }, 422, /Unknown field/],
])('%s %s %j is told the right request', async (method, path, body, status, advice) => {
  const api = await unchanged();
  const reply = await api.send(method, path, body);
  expect([reply.status, reply.body.detail]).toEqual([status, expect.stringMatching(advice)]);
  expect((await api.ok('GET', ALICE)).revision).toBe(1);
});

test('a phone key is told of a wrong verb or path, in the same words for any phone', async () => {
  const api = await appWithRules([], { token: TOKEN });
  await api.ok('PUT', '/v1/phones/bob');
  const headers = bearer((await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  for (const [method, tail, status] of [
    ['DELETE', '/quiet', 405],
    ['GET', '/quite', 404],
  ]) {
    const [own, ...others] = await Promise.all(
      ['alice', 'bob', 'nobody'].map((id) => api.send(method, `/v1/phones/${id}${tail}`, undefined, headers)),
    );
    expect([own.status, ...others.map(({ text }) => text)]).toEqual([status, own.text, own.text]);
  }
  expect((await api.send('DELETE', `${ALICE}/quiet`)).headers.allow).toBe('GET, HEAD, PUT, POST');
});

test.each([
  ['POST', `${ALICE}/calls`, 'POST /v1/phones/{id}/advertise'],
  ['POST', `${ALICE}/rules`, 'PUT /v1/phones/{id}/strategies/{name}'],
  ['PUT', `${ALICE}/rules`, 'PUT /v1/phones/{id}/strategies/{name}'],
  ['GET', `${ALICE}/rules`, 'GET /v1/phones/{id}/strategies'],
  ['DELETE', '/v1/policies/office/rules/night', 'DELETE /v1/policies/{id}/strategies/{name}'],
  ['GET', `${ALICE}/history?limit=5`, 'GET /v1/phones/{id}/calls'],
  ['PUT', `${ALICE}/dnd`, 'PUT /v1/phones/{id}/quiet'],
  ['POST', `${ALICE}/DND/toggle`, 'POST /v1/phones/{id}/quiet/toggle'],
  ['GET', '/health', 'GET /healthz'],
  ['GET', '/v1/', 'GET /v1/phones'],
])('%s %s is told one request: %s', async (method, path, request) => {
  const { body } = await (await unchanged()).send(method, path);
  expect(body.detail.match(/\b[A-Z]{3,} \/[^ .]+/g)).toEqual([request]);
});

test.each([
  ['POST', `${ALICE}/quiet/on`, [], 'vibrator'],
  ['PUT', `${ALICE}/DND/enable`, [], 'vibrator'],
  ['POST', `${ALICE}/quiet/until/07:00`, ['quiet'], 'vibrator'],
  ['POST', `${ALICE}/quiet/on/60`, ['quiet'], 'vibrator'],
  ['POST', `${ALICE}/quiet/1h`, [], 'vibrator'],
  ['POST', `${ALICE}/quiet/off/now`, ['quiet'], 'ringtone'],
  ['POST', `${ALICE}/quiet/pause/20`, ['quiet'], 'ringtone'],
  ['POST', `${ALICE}/mute`, [], 'vibrator'],
  ['POST', `${ALICE}/quiet/off`, ['quiet'], 'ringtone'],
  ['DELETE', `${ALICE}/quiet`, ['quiet'], 'ringtone'],
  ['DELETE', `${ALICE}/dnd`, ['quiet'], 'ringtone'],
  ['POST', `${ALICE}/snooze`, ['quiet'], 'ringtone'],
  ['POST', `${ALICE}/block`, [], 'rejected'],
  ['PUT', `${ALICE}/blocklist/${CALLER}`, [], 'rejected'],
  ['POST', '/blocklist', [], 'rejected'],
  ['POST', `${ALICE}/whitelist`, ['silent'], 'ringtone'],
  ['PUT', `${ALICE}/quiet-hours`, [], 'silent'],
  ['PUT', `${ALICE}/forwarding`, [], 'forward to +12025550199'],
  ['PUT', `${ALICE}/voicemail`, [], 'voicemail'],
  ['PUT', `${ALICE}/screening`, [], 'ringtone with screening'],
  ['POST', `${ALICE}/rules/mine/disable`, [{ name: 'mine', strategy: 'reject' }], 'ringtone'],
])('the request that %s %s is told does what was meant', async (method, path, rules, announcement) => {
  const api = await appWithRules(rules);
  api.clock.set('2030-01-07T23:00:00-05:00');
  const { detail } = (await api.send(method, path)).body;
  const [, told, route, body] = /(PUT|PATCH|POST) (\S+) with [a-z ]+(\{\S*\})[.,]( |$)/.exec(detail);
  await api.ok(told, route.replace('{id}', 'alice').replace('{name}', 'mine'), body);
  expect(await api.ring()).toBe(announcement);
});

test('a guess at a strategy is told ours, and known fields are those that can be set', async () => {
  const api = await unchanged();
  const detailOf = async (...request) => (await api.send(...request)).body.detail;
  expect(await detailOf('PUT', `${ALICE}/strategies/vibrate`)).toContain('{"strategy":"discreet"}');
  expect(await detailOf('PUT', `${ALICE}/strategies/block`)).toContain('{"strategy":"reject","when":');
  expect(await detailOf('PUT', `${ALICE}/quiet`, { enabled: true, colour: 1 })).toMatch(
    /: enabled, minutes, until, strategy, unless\.$/,
  );
});
