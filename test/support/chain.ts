// SIPp caller → Kamailio → Ringstack → SIPp callee.
import { expect, onTestFinished } from 'vitest';
import { ALICE, CALLER, TOKEN, US } from './client.js';
import { startCommand } from './command.js';
import { scratch } from './scratch.js';
import { placeCall, startCallee, startKamailio } from './sip.js';

export const BOB = `"Bob" <sip:${CALLER}@carrier.example>`;
export const NORMAL = ['<urn:alert:priority:normal>'];
export const VIBRATE = ['<urn:alert:priority:low>;info=vibrate'];

export async function chain({
  strategies = [],
  withScreener = false,
  withVoicemail = false,
  withGateway = false,
  plays,
  config,
} = {}) {
  const folder = scratch();
  const api = await startCommand({ token: TOKEN });
  await api.ok('PUT', ALICE, { ...US, strategies });
  const { token } = await api.ok('POST', '/v1/keys', { role: 'switch' });
  const [callee, screener] = [await startCallee(folder, { plays }), await startCallee(folder)];
  // No test needs more than one of these.
  const [voicemail, gateway] = [screener, screener];
  const proxy = await startKamailio(
    folder,
    {
      RINGSTACK_CONNECTION: `ringstack=>${api.url.replace('//', `//proxy:${token}@`)};timeout=1`,
      PHONE_HOST: `127.0.0.1:${callee.port}`,
      RINGSTACK_TRUSTED: '192.0.2.0/24,127.0.0.3/32',
      ...(withVoicemail && { RINGSTACK_VOICEMAIL: `127.0.0.1:${voicemail.port}` }),
      ...(withGateway && { RINGSTACK_FORWARD_VIA: `127.0.0.1:${gateway.port}` }),
      ...(withScreener && {
        RINGSTACK_SCREENER: `sip:screen@127.0.0.1:${screener.port}`,
        RINGSTACK_SCREENER_IP: '127.0.0.2',
      }),
    },
    { config },
  );
  onTestFinished(() => Promise.all([proxy.stop(), callee.stop('SIGKILL'), screener.stop('SIGKILL')]));

  const call = ({ phone = 'alice', ...options } = {}) => placeCall(folder, proxy, phone, { from: BOB, ...options });
  async function arriving(options?, at = callee) {
    const { callId } = await call(options);
    await expect.poll(() => at.invite(callId)).toBeDefined();
    return at.invite(callId);
  }
  return {
    api,
    proxy,
    callee,
    screener,
    voicemail,
    gateway,
    call,
    arriving,
    alertOf: async (options?) => (await arriving(options)).all('Alert-Info'),
  };
}
