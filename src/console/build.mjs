// Bundles the console into dist/console. It checks no types: `npm run typecheck` does.
import { readFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { getCountries } from 'libphonenumber-js/max';

// These are copied into the bundle, so their licences have to travel with it.
const LICENCES = ['preact/LICENSE', 'libphonenumber-js/LICENSE', 'libphonenumber-js/LICENSE.Apache'];
const licences = await Promise.all(LICENCES.map((path) => readFile(`node_modules/${path}`, 'utf8')));

await build({
  entryPoints: ['src/console/main.tsx', 'src/console/style.css', 'src/console/index.html'],
  outdir: 'dist/console',
  loader: { '.html': 'copy' },
  banner: { js: `/*! This file includes Preact and libphonenumber-js.\n\n${licences.join('\n')}*/` },
  define: { REGION_CODES: JSON.stringify(getCountries()) },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
});
