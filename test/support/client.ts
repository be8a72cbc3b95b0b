export const TOKEN = 'test-admin-token-0123456789abcdef';
export const US = { region: 'US', timeZone: 'America/New_York' };
export const CALLER = '+12025550143';
export const ALICE = '/v1/phones/alice';
export const OFFICE = '/v1/policies/office';
export const WORK = `${ALICE}/calendars/work`;

export const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** The same small client over `inject` and over a socket. Objects go as JSON; strings and bytes as they are. */
export function client(transport, token?) {
  async function send(method, path, body?, headers = {}) {
    const isJson = typeof body === 'object' && !Buffer.isBuffer(body);
    const reply = await transport(method, path, isJson ? JSON.stringify(body) : body, {
      ...(isJson && { 'content-type': 'application/json' }),
      ...(token && bearer(token)),
      ...headers,
    });
    const isJsonReply = reply.text && reply.headers['content-type']?.includes('json');
    return { ...reply, body: isJsonReply ? JSON.parse(reply.text) : undefined };
  }

  async function ok(method, path, body?, headers?) {
    const reply = await send(method, path, body, headers);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.text}`);
    return reply.body;
  }

  const ring = async (call = { from: CALLER }, phone = ALICE) =>
    (await ok('POST', `${phone}/advertise`, call)).announcement;
  return { send, ok, ring };
}

export const overHttp = (url) => async (method, path, body, headers) => {
  const reply = await fetch(url + path, { method, body, headers });
  return { status: reply.status, headers: Object.fromEntries(reply.headers), text: await reply.text() };
};
