import { isSafeSipUri } from '../core/numbers/sip-safety.js';
import type { PhoneInfo } from '../core/rules/settings.js';
import type { Answer } from '../core/strategy.js';
import { alertInfo } from './alert-info.js';

/** Flat, with every key present: a proxy script keeps the previous call's value for a key that is missing. */
export interface SipInstructions {
  /** 0 relays the call. Anything else is the reply to send. */
  status: 0 | 302 | 486 | 603;
  reason: string;
  alertInfo: string;
  contact: string;
  diversion: string;
  screening: boolean;
  announcement: string;
}

export function toSip(answer: Answer, phone: PhoneInfo): SipInstructions {
  const { action, announcement, target } = answer;
  const base: SipInstructions = {
    status: 0,
    reason: '',
    alertInfo: '',
    contact: '',
    diversion: '',
    screening: false,
    announcement,
  };
  if (action === 'reject') return { ...base, status: 603, reason: 'Decline' };

  const contact = action !== 'ring' && target !== null && toContact(target);
  if (contact) {
    const why = action === 'voicemail' ? 'do-not-disturb' : 'unconditional';
    return {
      ...base,
      status: 302,
      reason: 'Moved Temporarily',
      contact,
      diversion: `<${uriOf(phone)}>;reason=${why};counter=1`,
    };
  }
  if (action === 'voicemail') return { ...base, status: 486, reason: 'Busy Here' };
  // A custom strategy's forward to something that SIP cannot carry rings, rather than lose the call.
  return { ...base, alertInfo: alertInfo(answer, phone.device), screening: answer.screening };
}

/** A bare number stays bare: only the proxy knows the host that can route it. */
function toContact(target: string): string | undefined {
  if (isSafeSipUri(target)) return `<${target}>`;
  return /^\+?[\d*#]+$/.test(target) ? target.replaceAll('#', '%23') : undefined;
}

function uriOf({ id, number }: PhoneInfo): string {
  const address = number ?? id;
  if (/^\+\d+$/.test(address)) return `tel:${address}`;
  if (address.includes('@') && isSafeSipUri(`sip:${address}`)) return `sip:${address}`;
  return `sip:${encodeURIComponent(/^[\d*#]+$/.test(address) ? address : id)}@ringstack.invalid`;
}
