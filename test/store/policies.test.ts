import { expect, test } from 'vitest';
import { ALICE, OFFICE } from '../support/client.js';
import { range } from '../support/range.js';
import { replicas } from '../support/replicas.js';

test('including a policy while it is being deleted leaves no dangling name', async () => {
  const { a, b } = await replicas();
  for (const round of range(20)) {
    await a.ok('PUT', OFFICE);
    const requests = [() => a.send('PATCH', ALICE, { policies: ['office'] }), () => b.send('DELETE', OFFICE)];
    const replies = await Promise.all((round % 2 ? requests : requests.reverse()).map((send) => send()));
    expect(['200,409', '204,422']).toContain(
      replies
        .map(({ status }) => status)
        .sort()
        .join(),
    );
    await b.ring();
    await a.ok('PATCH', ALICE, { policies: [] });
  }
});
