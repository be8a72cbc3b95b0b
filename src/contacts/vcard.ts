import { InputError } from '../core/input/errors.js';
import type { Source } from '../files/unicode.js';
import type { Collector, RawEntry } from './collector.js';
import { type Property, readProperties } from './vcard-lines.js';

const MAX_CARDS = 250_000;

interface Card extends Omit<RawEntry, 'name'> {
  /** FN, N, ORG and NICKNAME: the first that is filled in names the contact. */
  names: string[];
  uid?: string;
  /** Set on a card that stands for a group, as iCloud and vCard 4.0 write them. */
  isGroup?: boolean;
  members: string[];
}

export function isVcard({ bytes }: Source): boolean {
  return /^[ \t]*BEGIN[ \t]*:[ \t]*VCARD[ \t]*$/im.test(bytes.toString('latin1', 0, 4_096));
}

export function readVcards(source: Source, collector: Collector): void {
  const cards = readCards(source, collector);
  const nameOf = (card: Card): string => card.names.find(Boolean) ?? '';
  const byUid = new Map(cards.map((card) => [card.uid, card]));
  for (const group of cards.filter((card) => card.isGroup)) {
    for (const member of group.members) byUid.get(member)?.groups.push(nameOf(group));
  }
  for (const card of cards)
    if (!card.isGroup || card.numbers.length > 0) collector.add({ ...card, name: nameOf(card) });
}

function readCards(source: Source, collector: Collector): Card[] {
  const cards: Card[] = [];
  // Version 2.1 nests a card after AGENT. Any other BEGIN ends a card that lacks its END.
  let open: Card[] = [];
  let previous: Property | undefined;
  for (const property of readProperties(source)) {
    const { name, line } = property;
    const card = open.at(-1);
    if (name === 'BEGIN') {
      const next: Card = { line, names: [], numbers: [], groups: [], members: [] };
      if (cards.push(next) > MAX_CARDS) throw new InputError(`The file has over ${MAX_CARDS} cards. Split it.`);
      open = previous?.name === 'AGENT' && card ? [card, next] : [next];
    } else if (name === 'END') {
      open.pop();
    } else if (name === 'TEL' && !(card && property.complete)) {
      const reason = card ? 'The file ends here, so the number may be cut off.' : 'This number is outside any card.';
      collector.skip(line, property.value(), reason);
    } else if (name === '' && /^TEL\b/i.test(property.value())) {
      collector.skip(line, property.value(), 'This line is damaged. Write it as TEL:number.');
    } else if (card) {
      fill(card, property);
    }
    previous = property;
  }
  const endsWithCard = open.length === 0 && previous?.name === 'END' && /^VCARD\W*$/i.test(previous.value());
  if (previous && !endsWithCard) collector.markBroken(previous.line, 'The file ends here, and not with END:VCARD.');
  return cards;
}

function fill(card: Card, { name, line, value }: Property): void {
  const uid = (): string =>
    value()
      .replace(/^urn:uuid:/i, '')
      .toLowerCase();
  switch (name.replace('X-ADDRESSBOOKSERVER-', '')) {
    case 'TEL':
    case 'X-MS-TEL':
      card.numbers.push({ line, value: unescapeText(value()) });
      break;
    // These also hold addresses for chat, from which no call comes.
    case 'IMPP':
      if (/^(sips?|tel):/i.test(value())) card.numbers.push({ line, value: unescapeText(value()) });
      break;
    case 'X-SIP':
      card.numbers.push({ line, value: unescapeText(value()).replace(/^(?!sips?:)(?=.*@)/i, 'sip:') });
      break;
    case 'FN':
      card.names[0] ||= unescapeText(value());
      break;
    case 'N': {
      const [family, given, middle, prefix, suffix] = split(value(), ';').map((part) =>
        split(part, ',').map(unescapeText),
      );
      card.names[1] ||= [prefix, given, middle, family, suffix].flat().filter(Boolean).join(' ');
      break;
    }
    case 'ORG':
      card.names[2] ||= split(value(), ';').map(unescapeText).find(Boolean) ?? '';
      break;
    case 'NICKNAME':
      card.names[3] ||= unescapeText(value());
      break;
    case 'CATEGORIES':
      for (const group of split(value(), ',;')) card.groups.push(unescapeText(group));
      break;
    case 'UID':
      card.uid = uid();
      break;
    case 'KIND':
      card.isGroup = value().toLowerCase() === 'group';
      break;
    case 'MEMBER':
      card.members.push(uid());
  }
}

/** Splits at any of the separators that is not escaped. */
function split(text: string, separators: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '\\') index++;
    else if (separators.includes(text.charAt(index))) {
      parts.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, text.slice(start)];
}

function unescapeText(text: string): string {
  return text.replace(/\\([\\,;:"n])/gi, (_, sign) => (sign.toLowerCase() === 'n' ? '\n' : sign)).trim();
}
