import type { Address } from './address.js';
import { PUNCTUATION, plainText } from './text.js';

export const ANONYMOUS_HOST = 'anonymous.invalid';

// Nothing, zeros, and the usual words spelt on a keypad.
export const NO_NUMBER = /^(|null|\+?(0+|266696687|7378742833|86282452253|2562533|8656696))$/;

const WITHHELD = [
  'anonymous|restricted|unavailable|unknown|private|blocked|withheld|hidden|suppressed|unidentified',
  'not(?:available|provided|known)|outofarea|no(?:callerid|number|cli|id)',
  'anonyme?|anonimo|anoniem|unbekannter?|unterdruckte?|inconnu|masque|prive|privado|privato|oculto|desconocido',
  'desconhecido|restrito|sconosciuto|onbekend|非通知(?:設定)?',
].join('|');
const AROUND = 'caller|call|id|cid|cli|number|name|is|by|available|numero|nummer|rufnummer|anrufer|appel|llamada';
const PHRASE = new RegExp(`^(?:${AROUND}){0,3}(?:${WITHHELD})(?:${AROUND}|${WITHHELD}){0,4}$`);

/** "Blocked Caller ID" is withheld. "Private Bank" and the SIP user "bob" are somebody. */
export function isWithheld({ user, host }: Address): boolean {
  const text = plainText(user).replace(PUNCTUATION, '').toLowerCase();
  // A word that has not always meant this may be somebody's SIP user.
  if (host && host !== ANONYMOUS_HOST && /^(hidden|suppressed|unidentified|masque|prive|oculto)$/.test(text))
    return false;
  return (
    host === ANONYMOUS_HOST || NO_NUMBER.test(text) || PHRASE.test(text.normalize('NFD').replace(/[\p{M}_]/gu, ''))
  );
}
