import { getCountryCallingCode, isSupportedCountry, parsePhoneNumberFromString } from 'libphonenumber-js/min';

/** A whole number as the API writes it. One that goes on with a wildcard or as an address is none. */
const WHOLE_NUMBER = /(?<![\w:])\+\d{7,15}(?![\w*?@])/g;

/** Writes each number in a text as people in a region do, such as (202) 555-0143, or +44 20 7946 0000 from abroad. */
export function withLocalNumbers(text: string, region: string | null): string {
  const home = region && isSupportedCountry(region) ? getCountryCallingCode(region) : undefined;
  return text.replace(WHOLE_NUMBER, (written) => {
    const number = parsePhoneNumberFromString(written);
    if (!number?.isValid() || number.number !== written) return written;
    return number.countryCallingCode === home ? number.formatNational() : number.formatInternational();
  });
}
