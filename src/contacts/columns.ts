// What a spreadsheet's headings mean. Headings are compared in lower case, without accents or punctuation.

/** A `maybe` column is used only where the sheet has no better one. `other` is known to hold none of these. */
export type Column =
  | 'name'
  | 'maybeName'
  | 'first'
  | 'middle'
  | 'last'
  | 'nickname'
  | 'company'
  | 'group'
  | 'phone'
  | 'maybePhone'
  | 'countryCode'
  | 'areaCode'
  | 'other'
  | 'unknown';

const whole = (...alternatives: string[]): RegExp => new RegExp(`^(?:${alternatives.join('|')})$`);
const word = (...alternatives: string[]): RegExp => new RegExp(`\\b(?:${alternatives.join('|')})\\d*\\b`);

// The first that fits wins.
const MEANINGS: [Column, RegExp][] = [
  [
    'first',
    whole(
      '(contact )?(first ?(name)?|given ?name)',
      'fname|forename|vorname|prenom|voornaam|imie|fornamn|fornavn|etunimi|jmeno|primeiro nome',
    ),
  ],
  [
    'middle',
    whole('(middle|additional) ?name', 'weitere vornamen|tussenvoegsels?|deuxieme prenom|segundo nombre|drugie imie'),
  ],
  [
    'last',
    whole(
      '(contact )?(last ?(name)?|family ?name|surname)',
      'lname|nachname|nom de famille|apellidos?|cognome|achternaam|sobrenome|apelido|nazwisko|efternamn|efternavn|etternavn|sukunimi|prijmeni',
    ),
  ],
  [
    'name',
    whole(
      '(full|display|contact)? ?names?',
      'nom( complet)?|nombre( completo)?|nome|naam|namn|navn|nimi|nazwa',
      'anzeigename|nom a afficher|nom affiche|weergavenaam|volledige naam|nome (completo|visualizzato)|nombre para mostrar',
    ),
  ],
  ['nickname', whole('nick ?name', 'file as')],
  [
    'company',
    whole(
      '(company|organi[sz]ation)( 1)?( name)?',
      'business name|firma|societe|entreprise|empresa|azienda|societa|bedrijf(snaam)?|unternehmen|foretag',
    ),
  ],
  [
    'group',
    whole(
      '(contact )?(groups?|labels?|tags?|category|categories|lists?)( s| names?| membership| ?\\d+)?',
      'relationship|gruppen?|kategorien?|groupes?|categorie|grupos?|categorias?|grupp[oi]?|groep(en)?|categorieen|grupa|grupy|kategori[ae]?|etiquetas?|libelles?',
    ),
  ],
  ['countryCode', whole('(phone )?(country|dial(l?ing)?|calling) ?code', 'landervorwahl|indicatif')],
  ['areaCode', whole('(\\w+ )?area ?code( ?\\d+)?', 'vorwahl')],
  // These describe a number rather than hold one.
  ['other', word('type|label|model|carrier|provider|mail|email|verified|status|notes?|phonetic|yomi')],
  ['maybePhone', word('ext|extension|durchwahl')],
  [
    'phone',
    word(
      '[a-z]*phones?(number|no)?|tel|mobiles?|mob|cell(ular)?|landline|gsm|fax|pager|msisdn|e ?164',
      '\\w*telefo+n\\w*|handy\\w*|festnetz\\w*|rufnummer|mobil(nummer)?|mobiel|movil|fijo|celular|cellulare|fisso|portable|fixe',
    ),
  ],
  [
    'maybePhone',
    whole(
      '((contact|home|work|office|business|main|primary|secondary|alternat\\w+|emergency|other|caller) ?)?(numbers?|num|nummer|numero)( s| ?\\d+)?',
      '(contact|home|work|office) no|home|work|office|callback|caller id|isdn|telex|whatsapp|sms|sip',
    ),
  ],
  [
    'other',
    word(
      'id|account|order|invoice|zip|postal|postcode|date|birthday|anniversary|address|comments?|reason|manager|assistant',
      'street|city|town|state|province|region|country|title|suffix|prefix|gender|department|job|web(site)?|url|photo|created|updated|time',
      'timestamp|datetime|ts|added|modified|seen|when|datum|zeit(punkt|stempel)?',
      // Block lists say why.
      'description|complaints?|report(s|ed)?|subject|source|score|rating|count|remarks?|info|details?|why|spam|scam|issue',
    ),
  ],
  [
    'maybeName',
    whole('.* names?', 'contacts?|(contact )?person|who|caller|customer|client|member|employee|student|friend'),
  ],
];

export function columnOf(heading: string): Column {
  // WhatsApp is one word, and workPhone two.
  return meaningOf(heading) ?? meaningOf(heading.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')) ?? 'unknown';
}

function meaningOf(heading: string): Column | undefined {
  const words = heading
    .slice(0, 100)
    .replace(/(?<=\S) *\([^)]{8,}\)/, '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();
  return MEANINGS.find(([, pattern]) => pattern.test(words))?.[0];
}
