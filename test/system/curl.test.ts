import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startCommand } from '../support/command.js';
import { blocks, read } from '../support/docs.js';
import { launch, ROOT } from '../support/process.js';
import { scratch } from '../support/scratch.js';

const PAGES = ['README.md', ...readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && blocks(read(page), 'console').length > 0,
);

// A reader may start at any page, or go through them all with one service.
test.each([...PAGES.map((page) => [[page]]), [PAGES]])(
  'the shell commands in %s print what is shown',
  async (files) => {
    const { url } = await startCommand();
    const lines = files
      .flatMap((file) => blocks(read(file), 'console'))
      .join('')
      .split('\n')
      .filter(Boolean);
    const script = lines.flatMap((line) =>
      line.startsWith('$ ') ? `${line.slice(2).replace('localhost:3000', url)}\necho` : [],
    );
    expect(script).not.toEqual([]);
    const shell = launch('bash', ['-euo', 'pipefail', '-c', script.join('\n')], { cwd: scratch() });
    expect([await shell.exited, ...shell.output().split('\n').filter(Boolean)]).toEqual([
      0,
      ...lines.filter((line) => !line.startsWith('$ ')),
    ]);
  },
);
