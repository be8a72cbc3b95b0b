import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { launch, ROOT } from './process.js';
import { scratch } from './scratch.js';

/** A folder with these files, in which the built package and these others are installed. */
export function project(files, packages = []) {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/ringstack'));
  for (const name of ['@types', ...packages])
    symlinkSync(`${ROOT}node_modules/${name}`, join(folder, 'node_modules', name));
  for (const [name, text] of Object.entries({ 'package.json': '{"type":"module"}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Type-checks `program.ts` as a user's strict project would, runs it, and gives what it printed. */
export async function compileAndRun(files, packages = []) {
  const cwd = project(files, packages);
  const run = async (...args) => {
    const { exited, output } = launch(process.execPath, args, { cwd });
    if ((await exited) !== 0) throw new Error(output());
    return output();
  };
  const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
  await run(`${ROOT}node_modules/.bin/tsc`, ...flags, 'program.ts');
  return run('program.js');
}
