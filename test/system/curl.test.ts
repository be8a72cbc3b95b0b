import { expect, test } from 'vitest';
import { startCommand } from '../support/command.js';
import { blocks, read } from '../support/docs.js';
import { launch } from '../support/process.js';
import { scratch } from '../support/scratch.js';

test.each(['README.md', 'docs/api.md', 'docs/sip.md', 'docs/strategies.md', 'docs/policies.md'])(
  'the shell session in %s prints what it shows',
  async (file) => {
    const { url } = await startCommand();
    const lines = blocks(read(file), 'console').join('').split('\n').filter(Boolean);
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
