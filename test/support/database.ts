// The tests in test/service and test/store run twice: on SQLite in the project `unit`, and in the project `postgres`.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { Connection } from '../../src/store/sqlite/connection.js';
import { query } from './postgres.js';
import { scratch } from './scratch.js';

/** The URL of the cluster that postgres-setup.ts has started. Undefined in the other projects. */
const cluster = () => inject('postgres');
export const isOnPostgres = () => cluster() !== undefined;

/** An empty database that several apps can share. */
export async function newDatabase() {
  if (!isOnPostgres()) return join(scratch(), 'test.db');
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(cluster(), `create database ${name}`);
  return new URL(name, cluster()).href;
}

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');

export async function loadDump(database, format) {
  if (isOnPostgres()) await query(database, fixture(`${format}.postgres.sql`));
  else runOnFile(database, ...fixture(`${format}.sql`).split(/;\n/).filter(Boolean));
}

export function runOnFile(file, ...statements) {
  const connection = new Connection(file);
  for (const statement of statements) connection.run(statement);
  connection.close();
}
