#!/usr/bin/env node
import { HELP, readCommand } from './command/options.js';
import { serve } from './command/serve.js';
import { messageOf } from './core/input/errors.js';
import { VERSION } from './runtime/version.js';

try {
  const command = readCommand(process.argv.slice(2), process.env);
  if (command.help) console.log(HELP);
  else if (command.version) console.log(VERSION);
  else await serve(command).then(() => process.exit(0));
} catch (error) {
  console.error(`ringstack: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}`);
  process.exit(1);
}
