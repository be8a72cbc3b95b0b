import { ALICE, CALLER } from './client.js';
import { range } from './range.js';

export const READS_BOOK = /^select id, entry from contacts/;

export const groupsOn = async (api, from = CALLER) =>
  (await api.ok('POST', `${ALICE}/preview`, { from })).caller.groups;
export const wholeReads = ({ store }) => store.statements.splice(0).filter((text) => READS_BOOK.test(text)).length;

/** Three chunks of contacts, with the caller in the first and the last. */
export function threeChunks(group) {
  const others = range(2_500).map((n) => `M${n},+1312${2_000_000 + n},`);
  return ['Name,Phone,Group', `A,${CALLER},first ${group}`, ...others, `Z,${CALLER},last ${group}`].join('\n');
}
