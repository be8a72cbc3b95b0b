import { readFileSync } from 'node:fs';
import { ROOT } from './process.js';

export const read = (file) => readFileSync(ROOT + file, 'utf8');
export const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);
