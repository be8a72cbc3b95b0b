// What a spreadsheet's headings mean. Headings are compared in lower case, without accents or punctuation.

/** `maybePhone` is a heading such as "Number" or "Work", which holds phone numbers in some sheets only. */
export type Column = 'name' | 'first' | 'middle' | 'last' | 'nickname' | 'company' | 'group' | 'phone' | 'maybePhone';

const oneOf = (alternatives: string): RegExp => new RegExp(`^(?:${alternatives})$`);

const MEANINGS: [Column | undefined, RegExp][] = [
  ['first', oneOf('first ?(name)?|given ?name|forename|vorname|prenom|voornaam')],
  ['middle', oneOf('(middle|additional) ?name|weitere vornamen')],
  ['last', oneOf('last ?(name)?|family ?name|surname|nachname|nom de famille|apellidos?|cognome|achternaam|sobrenome')],
  [
    'name',
    oneOf(
      '(full|display|contact|customer|client|caller|employee|person s)? ?names?|contacts?|person|who|caller|customer|client|nom( complet)?|nombre( completo)?|nome|naam|anzeigename',
    ),
  ],
  ['nickname', oneOf('nick ?name|file as')],
  ['company', oneOf('(company|organi[sz]ation)( 1)?( name)?|business name|firma|societe|entreprise|empresa|azienda')],
  [
    'group',
    oneOf(
      '(contact )?(groups?|labels?|tags?|category|categories|lists?)( s| names?| membership)?|relationship|gruppen?|kategorien?|groupes?|grupos?|categorias?|gruppo|groep',
    ),
  ],
  // These describe a number rather than hold one.
  [undefined, /\b(type|label|model|carrier|provider|country|code|mail|email)\b/],
  [
    'phone',
    /\b((tele|cell|mobile|home|work)?phones?(number|no)?|tel|mobiles?|mob|cell(ular)?|landline|fax|pager|msisdn|e ?164|\w*telefo+n\w*|handy\w*|mobil(nummer)?|mobiel|movil|celular|cellulare|portable|rufnummer)\d*\b/,
  ],
  [
    'maybePhone',
    oneOf(
      '((contact|home|work|office|business|main|primary|other|caller) ?)?(numbers?|num|nummer|numero)( s| ?\\d+)?|contact no|home|work|office|callback|caller id|isdn|telex|whatsapp|sms|sip|ext|extension',
    ),
  ],
];

export function columnOf(heading: string): Column | undefined {
  if (heading.length > 60) return undefined;
  const words = heading
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();
  return MEANINGS.find(([, pattern]) => pattern.test(words))?.[0];
}

export const holdsNumbers = (column: Column | undefined): boolean => column === 'phone' || column === 'maybePhone';
