import { isSafeSipUri } from '../core/numbers/sip-safety.js';
import type { Decision } from '../core/phone.js';
import type { PhoneInfo } from '../core/rules/settings.js';
import { type Answer, type Challenge, DECLINE, type RejectStatus } from '../core/strategy.js';
import { alertInfo } from './alert-info.js';
import { toContact } from './contact.js';

/** Flat, with every key present: a proxy script keeps the previous call's value for a key that is missing. */
export interface SipInstructions {
  /** 0 relays the call, 302 forwards it, 486 is voicemail, and 603 rejects it. */
  status: 0 | 302 | 486 | 603;
  /**
   * The status to send. It differs from `status` only for a rejected call, whose `status` stays 603: released configs
   * take 486 for voicemail, and let any other status ring.
   */
  replyStatus: 0 | 302 | RejectStatus;
  reason: string;
  alertInfo: string;
  contact: string;
  diversion: string;
  screening: boolean;
  /** What to ask a screened caller for. */
  challenge: Challenge | '';
  announcement: string;
  /** Seconds to ring, or 0 for as long as the proxy likes. */
  timeout: number;
  /** Where to go then. Empty for voicemail. */
  timeoutContact: string;
  /** The Diversion header that goes with `timeoutContact`. */
  timeoutDiversion: string;
  /** How the phone is to ring, whatever its device calls that. Empty if it is not to ring. */
  alert: NonNullable<Answer['alert']> | '';
  /** The call is an emergency callback, which the handsets of a line ring for too. */
  emergency: boolean;
  /** The caller's name in the address book, for the phone to show. Empty for a stranger. */
  name: string;
}

/** What the instructions need of a call besides its decision. */
interface CallFacts {
  phone: PhoneInfo;
  emergency: boolean;
  requestUri?: string | null;
}

export function toSip(answer: Decision, { phone, emergency, requestUri }: CallFacts): SipInstructions {
  const { action, announcement, target, noAnswer, caller } = answer;
  const base: SipInstructions = {
    status: 0,
    replyStatus: 0,
    reason: '',
    alertInfo: '',
    contact: '',
    diversion: '',
    screening: false,
    challenge: '',
    announcement,
    timeout: 0,
    timeoutContact: '',
    timeoutDiversion: '',
    alert: '',
    emergency,
    // The proxies' JSON parser refuses a whole reply for half a character.
    name: caller.contact ? (caller.name ?? '').replace(/[\p{Cc}\p{Cs}]+/gu, ' ') : '',
  };
  if (action === 'reject')
    return { ...base, status: 603, replyStatus: answer.rejectStatus ?? DECLINE, reason: 'Decline' };

  const contact = action !== 'ring' && target !== null && toContact(target, requestUri);
  if (contact) {
    const why = action === 'voicemail' ? 'do-not-disturb' : 'unconditional';
    return {
      ...base,
      status: 302,
      replyStatus: 302,
      reason: 'Moved Temporarily',
      contact,
      diversion: diversionBy(phone, why),
      screening: answer.screening,
      challenge: answer.challenge ?? '',
    };
  }
  if (action === 'voicemail') return { ...base, status: 486, replyStatus: 486, reason: 'Busy Here' };
  const timeoutContact = (noAnswer?.target && toContact(noAnswer.target, requestUri)) || '';
  // A custom strategy's forward to something that SIP cannot carry rings, rather than lose the call.
  return {
    ...base,
    alert: answer.alert ?? 'ringtone',
    alertInfo: alertInfo(answer, phone.device),
    screening: answer.screening,
    challenge: answer.challenge ?? '',
    timeout: noAnswer?.seconds ?? 0,
    timeoutContact,
    timeoutDiversion: timeoutContact ? diversionBy(phone, 'no-answer') : '',
  };
}

const diversionBy = (phone: PhoneInfo, reason: string): string => `<${uriOf(phone)}>;reason=${reason};counter=1`;

function uriOf({ id, number }: PhoneInfo): string {
  const address = number ?? id;
  if (/^\+\d+$/.test(address)) return `tel:${address}`;
  if (address.includes('@') && isSafeSipUri(`sip:${address}`)) return `sip:${address}`;
  return `sip:${encodeURIComponent(/^[\d*#]+$/.test(address) ? address : id)}@ringstack.invalid`;
}
