// A PostgreSQL of the test's own, on a socket in a scratch folder. It needs root, to run as the user postgres.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const VERSIONS = '/usr/lib/postgresql';

export function startPostgres() {
  const programs = join(VERSIONS, readdirSync(VERSIONS).sort().at(-1), 'bin');
  const folder = mkdtempSync(join(tmpdir(), 'cairn-postgres-'));
  execFileSync('chown', ['postgres:', folder]);
  const run = (program, ...args) =>
    execFileSync(
      'setpriv',
      ['--reuid=postgres', '--regid=postgres', '--clear-groups', join(programs, program), ...args],
      { cwd: folder },
    );
  const control = (...args) =>
    run('pg_ctl', '-D', 'data', '-l', 'log', '-o', `-k ${folder} -c listen_addresses=`, ...args);
  const execute = (database, text) => run('psql', '-h', folder, '-d', database, '-v', 'ON_ERROR_STOP=1', '-c', text);
  run('initdb', '-D', 'data', '--no-sync', '-E', 'UTF8');
  control('start');
  afterAll(() => {
    control('stop', '-m', 'immediate');
    rmSync(folder, { recursive: true });
  });

  let count = 0;
  return {
    control,
    newStore() {
      const name = `cairn${count++}`;
      execute('postgres', `create database ${name}`);
      const url = `postgres://postgres@localhost/${name}?host=${folder}`;
      return {
        url,
        socket: join(folder, '.s.PGSQL.5432'),
        name,
        flags: ['--database', url],
        execute: (text) => execute(name, text),
      };
    },
  };
}
