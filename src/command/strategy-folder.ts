import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../core/input/errors.js';
import { isReplaceable, strategies } from '../core/strategies/index.js';
import type { Strategy, StrategyTable } from '../core/strategy.js';
import { checkStrategy } from '../core/table.js';

/** The built-in table, with the default export of each module in a folder. Names that start with _ or . are helpers. */
export async function loadStrategies(folder: string): Promise<StrategyTable> {
  const names = await readdir(folder).catch((error) => {
    throw new Error(`Cannot read the strategies folder ${resolve(folder)}: ${messageOf(error)}`);
  });
  const table = new Map<string, Strategy<object>>(Object.entries(strategies));
  const files = new Map<string, string>();
  for (const name of names.filter((each) => /^[^_.].*(?<!\.d)\.[cm]?[jt]s$/.test(each)).sort()) {
    const file = resolve(folder, name);
    try {
      const { default: strategy } = await import(pathToFileURL(file).href);
      if (typeof strategy !== 'object' || strategy === null)
        throw new Error('Its default export must be a strategy object.');
      checkStrategy(strategy);
      if (table.has(strategy.name) && !isReplaceable(table.get(strategy.name))) {
        throw new Error(
          `The name "${strategy.name}" is taken by ${files.get(strategy.name) ?? 'a built-in strategy'}.`,
        );
      }
      table.set(strategy.name, strategy);
      files.set(strategy.name, file);
    } catch (error) {
      throw new Error(`Cannot load the strategy in ${file}: ${messageOf(error)}`);
    }
  }
  return Object.fromEntries(table);
}
