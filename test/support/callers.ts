import { Phone, strategies } from '../../src/index.js';

export const [PASSED, FAILED] = [';verstat=TN-Validation-Passed', ';verstat=TN-Validation-Failed'];

/** The call as a strategy sees it. */
export function seen(call) {
  let incoming: unknown;
  const spy = {
    name: 'spy',
    description: '',
    advertise(context) {
      incoming = context.call;
      return context.proceed();
    },
  };
  new Phone({ strategies: ['spy'] }, { strategies: { ...strategies, spy } }).advertise(call);
  return incoming;
}

export const rejecting = (region, matcher, options?) =>
  new Phone({ region, strategies: [{ strategy: 'reject', when: [matcher] }] }, options);
export const rejects = (phone, call) =>
  phone.preview(typeof call === 'string' ? { from: call } : call).action === 'reject';

export const HEIDELBERG = { number: '+496221555100' };
export const callerOn = (settings, from, contacts?) => new Phone(settings, { contacts }).preview({ from }).caller;
export const storedOn = (settings, number) =>
  new Phone({ ...settings, strategies: [{ strategy: 'reject', when: [{ numbers: [number] }] }] }).strategies[0].when[0]
    .numbers[0];
