// Apps whose phone, Alice's, is ready for one kind of test.
import { testApp } from './app.js';
import { daily } from './calendars.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN, US, WORK } from './client.js';

export async function appWithKeys(options?) {
  const api = await testApp({ token: TOKEN, ...options });
  for (const id of ['alice', 'bob']) await api.ok('PUT', `/v1/phones/${id}`);
  const key = async (role, phone?) => bearer((await api.ok('POST', '/v1/keys', { role, phone })).token);
  return { api, key };
}

export const meetings = { strategy: 'silent', during: [{ calendar: 'work' }] };

/** The clock stands at 17:00 in UTC on 7 January 2030, when the first meeting starts. */
export async function appWithMeetings(file = daily(17)) {
  const api = await testApp();
  await api.ok('PUT', ALICE, US);
  await api.ok('PUT', WORK, file);
  await api.ok('PUT', `${ALICE}/strategies/meetings`, meetings);
  return api;
}

export async function appWithBook() {
  const api = await testApp();
  await api.ok('PUT', ALICE, US);
  return {
    api,
    upload: (file, query = '', headers?) => api.send('POST', `${ALICE}/contacts/import${query}`, file, headers),
    book: async () => (await api.ok('GET', `${ALICE}/contacts`)).contacts,
    caller: async (from) => (await api.ok('POST', `${ALICE}/preview`, { from })).caller,
  };
}

export async function appWithFeeds(options?) {
  const logged = [];
  const api = await testApp({ allowFeedHosts: ['127.0.0.1'], log: (_, line) => logged.push(line), ...options });
  await api.ok('PUT', ALICE, US);
  return { api, logged };
}

export async function appWithPolicy(options?) {
  const api = await testApp({ token: TOKEN, ...options });
  await api.ok('PUT', OFFICE, { name: 'Office', strategies: ['screening'] });
  await api.ok('PUT', ALICE, { policies: ['office'] });
  return api;
}

/** What a proxy is told of one call to a phone with these settings. */
export async function instruct(api, phone) {
  await api.ok('PUT', ALICE, phone);
  return api.ok('POST', `${ALICE}/sip`, `from=${CALLER}&name=<null>&callId=<null>&verification=odd&diversions=<null>`);
}

export const blocked = { name: 'blocked', strategy: 'reject', when: [{ numbers: [CALLER] }] };
export const lunch = { name: 'lunch', strategy: 'silent', during: [{ from: '11:00', to: '13:00' }] };

export async function appWithRules(rules = [], options?) {
  const api = await testApp(options);
  await api.ok('PUT', ALICE, { ...US, strategies: rules });
  return api;
}
