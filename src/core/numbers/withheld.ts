import type { Address } from './address.js';
import { PUNCTUATION, plainText } from './text.js';

export const ANONYMOUS_HOST = 'anonymous.invalid';

// Nothing, zeros, and the usual words spelt on a keypad.
export const NO_NUMBER = /^(|null|\+?(0+|266696687|7378742833|86282452253|2562533|8656696))$/;

/** In lower case, and without accents or spaces. */
export const WITHHELD = `
  anonymous restricted unavailable unknown private blocked withheld hidden suppressed unidentified
  notavailable notprovided notknown outofarea nocallerid nonumber nocli noid
  anonym anonyme anonymer unbekannt unbekannte unbekannter unterdruckt unterdruckte unterdrueckt unterdrueckte
  inconnu masque prive anonimo privado privato oculto desconocido desconhecido restrito sconosciuto anoniem onbekend
  非通知 非通知設定`.match(/\S+/g) as string[];
/** Networks send these where they have no number to give. In a SIP address they may be somebody's user name. */
export const WITHHELD_UNLESS_SIP_USER = `
  international intl overseas unobtainable payphone publicphone publictelephone callbox coinline
  公衆電話 表示圏外`.match(/\S+/g) as string[];
/** Words of the first list that may, by themselves, be a user name too. */
const ALSO_USER_NAMES = /^(hidden|suppressed|unidentified|masque|prive|oculto)$/;
/** A modem sends O for "out of area", and P for "private". */
const MODEM_CODES = /^[op]$/;

const AROUND = 'caller|call|id|cid|cli|number|name|is|by|available|numero|nummer|rufnummer|anrufer|appel|llamada';
const phraseOf = (words: string): RegExp => new RegExp(`^(?:${AROUND}){0,3}(?:${words})(?:${AROUND}|${words}){0,4}$`);
const PHRASE = phraseOf([...WITHHELD, ...WITHHELD_UNLESS_SIP_USER].join('|'));
const PHRASE_AS_SIP_USER = phraseOf(WITHHELD.join('|'));

/** "Blocked Caller ID" is withheld. "Private Bank" and the SIP user "bob" are somebody. */
export function isWithheld({ user, host }: Address): boolean {
  const text = plainText(user).replace(PUNCTUATION, '').toLowerCase();
  if (host === ANONYMOUS_HOST || NO_NUMBER.test(text)) return true;
  const words = text.normalize('NFD').replace(/[\p{M}_]/gu, '');
  return host
    ? PHRASE_AS_SIP_USER.test(words) && !ALSO_USER_NAMES.test(text)
    : PHRASE.test(words) || MODEM_CODES.test(text);
}
