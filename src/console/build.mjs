// Bundles the console into dist/console. It checks no types: `npm run typecheck` does.
import { readFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { getCountries } from 'libphonenumber-js/max';

// Preact is copied into the bundle, so its licence has to travel with it.
const licence = await readFile('node_modules/preact/LICENSE', 'utf8');

await build({
  entryPoints: ['src/console/main.tsx', 'src/console/style.css', 'src/console/index.html'],
  outdir: 'dist/console',
  loader: { '.html': 'copy' },
  banner: { js: `/*! This file includes Preact.\n\n${licence}*/` },
  define: { REGION_CODES: JSON.stringify(getCountries()) },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
});
