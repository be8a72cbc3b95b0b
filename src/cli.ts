#!/usr/bin/env node
import { HELP, readCommand } from './command/options.js';
import { messageOf } from './core/input/errors.js';
import { VERSION } from './runtime/version.js';

try {
  const command = readCommand(process.argv.slice(2), process.env);
  if (command.help) console.log(HELP);
  else if (command.version) console.log(VERSION);
  else {
    // Loading the service takes most of a second, which --help and a mistyped flag need not wait for.
    const { serve } = await import('./command/serve.js');
    await serve(command);
    process.exit(0);
  }
} catch (error) {
  console.error(`ringstack: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}`);
  process.exit(1);
}
