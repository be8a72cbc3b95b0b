// A server to compare with: `peer.ts bare`, or `peer.ts <engine> <database>`.
import { randomUUID } from 'node:crypto';
import Fastify from 'fastify';
import { Closed } from '../../dist/core/input/schemas.js';
import { callFields } from '../../dist/http/requests.js';
import { openStore } from '../../dist/index.js';
import { Recorder } from '../../dist/service/calls/recorder.js';
import { Metrics } from '../../dist/service/metrics.js';
import { createPolicy } from './policy.js';

const [engine, database] = process.argv.slice(2);
const app = Fastify({ ajv: { customOptions: { removeAdditional: false, coerceTypes: false } } });
const route = (handler) => app.post('/v1/phones/:id/advertise', { schema: { body: Closed(callFields) } }, handler);

if (engine === 'bare') {
  route(async () => ({ announcement: 'ringtone' }));
} else {
  const decide = await createPolicy(engine);
  const recorder = new Recorder({ store: await openStore(database), metrics: new Metrics(), log: console.error });
  const earlierCalls = (uid, arrival) => recorder.pastOf(uid, arrival, ['rang'], arrival);
  const authorization = `Bearer ${process.env.RINGSTACK_TOKEN}`;
  route(async ({ params, body, headers }, reply) => {
    if (headers.authorization !== authorization) return reply.code(401).send();
    const { uid, arrival, announcement, alert, screening } = await decide(params.id, body, Date.now(), earlierCalls);
    const decision = {
      id: randomUUID(),
      phone: params.id,
      announcement,
      alert,
      screening,
      caller: arrival.call.caller,
      trace: [],
    };
    recorder.record(uid, arrival, decision);
    return decision;
  });
}
console.log(await app.listen({ host: '127.0.0.1', port: 0 }));
