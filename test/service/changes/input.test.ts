import { PhoneNumber } from 'libphonenumber-js/max';
import { expect, onTestFinished, test, vi } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE, CALLER, OFFICE } from '../../support/client.js';
import { range } from '../../support/range.js';
import { racingReplicas } from '../../support/replicas.js';

test('every change reads its numbers once, and before it takes the lock', async () => {
  const { b } = await racingReplicas();
  await b.ok('PUT', ALICE, { number: CALLER, strategies: ['reject'] });
  // The library is asked this about every number that is read.
  const { isPossible } = PhoneNumber.prototype;
  const underLock = [];
  const spy = vi.spyOn(PhoneNumber.prototype, 'isPossible').mockImplementation(function () {
    if (this.number.startsWith('+44207946')) underLock.push(b.store.openTransactions > 0);
    return isPossible.call(this);
  });
  onTestFinished(() => spy.mockRestore());

  let count = 0;
  const numbers = () => range(20).map(() => `020 7946 ${String(count++).padStart(4, '0')}`);
  const matchers = () => [{ numbers: numbers() }];
  for (const [method, path, body] of [
    // The region comes from the number, so this one moves the phone to Britain.
    ['PATCH', ALICE, { number: '+441632960100', strategies: [{ name: 'reject', when: matchers() }] }],
    ['PATCH', ALICE, { quiet: { enabled: true, unless: matchers() } }],
    ['PUT', `${ALICE}/quiet`, { enabled: true, unless: matchers() }],
    ['PUT', `${ALICE}/strategies`, { strategies: [{ name: 'reject', unless: matchers() }] }],
    ['PUT', `${ALICE}/strategies/reject`, { when: matchers() }],
    ['PATCH', `${ALICE}/strategies/reject`, { unless: matchers() }],
    ['PUT', `${ALICE}/contacts/list`, { numbers: numbers() }],
    ['PUT', OFFICE, { region: 'GB', strategies: [{ name: 'reject', when: matchers() }] }],
  ]) {
    await b.store.settled();
    await b.ok(method, path, body);
    expect(underLock.splice(0), `${method} ${path}`).toEqual(Array(20).fill(false));
  }
});

test('numbers are read again if the region was changed before the lock was taken', async () => {
  const { a, b } = await racingReplicas();
  await b.store.settled();
  const paused = b.store.pauseAt(/^begin/);
  const changing = b.ok('PUT', `${ALICE}/strategies/reject`, { when: [{ numbers: ['202 555 0143'] }] });
  const resume = await paused;
  await a.ok('PATCH', ALICE, { region: 'GB' });
  resume();
  expect((await changing).strategies[0].when).toEqual([{ numbers: ['+442025550143'] }]);
});

test('numbers that are read before the lock mean what they would have meant, and a bad one is still pointed at', async () => {
  const api = await testApp();
  const numbers = Array.from({ length: 200 }, (_, n) => `555 ${1_000 + n}`);
  const strategies = [{ strategy: 'reject', when: [{ numbers }] }];
  await api.ok('PUT', ALICE, { number: '+13125550100' });
  const { strategies: stored } = await api.ok('PATCH', ALICE, { number: CALLER, strategies });
  expect(stored[0].when[0].numbers.at(-1)).toBe('+12025551199');
  numbers[150] = 'x';
  expect((await api.send('PUT', `${ALICE}/strategies`, { strategies })).body.errors[0].pointer).toBe(
    '/strategies/0/when/0/numbers/150',
  );
});
