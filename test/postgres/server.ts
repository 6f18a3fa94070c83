// A PostgreSQL of the test's own, on a socket in a scratch folder. It needs root, to run as the user postgres.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';

const AS_POSTGRES = ['--reuid=postgres', '--regid=postgres', '--clear-groups'];
const VERSIONS = '/usr/lib/postgresql';

export function startPostgres() {
  const programs = join(VERSIONS, readdirSync(VERSIONS).sort().at(-1), 'bin');
  const folder = mkdtempSync(join(tmpdir(), 'cairn-postgres-'));
  execFileSync('chown', ['postgres:', folder]);
  const run = (program, ...args) =>
    execFileSync('setpriv', [...AS_POSTGRES, join(programs, program), ...args], { cwd: folder });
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
        /** Returns the function that puts this state back, under the feet of those who are connected. */
        backUp() {
          run('pg_dump', '-h', folder, '--clean', '-f', `${name}.sql`, name);
          return () => run('psql', '-h', folder, '-d', name, '--single-transaction', '-f', `${name}.sql`);
        },
        /** The flags that reach it through a PgBouncer. */
        pooled(mode) {
          const port = 6000 + count++;
          const settings = `listen_port=${port}\nunix_socket_dir=${folder}\nauth_type=any\npool_mode=${mode}`;
          writeFileSync(
            join(folder, `${port}.ini`),
            `[databases]\n*=host=${folder} user=postgres\n[pgbouncer]\n${settings}`,
          );
          const pooler = spawn('setpriv', [...AS_POSTGRES, '/usr/sbin/pgbouncer', `${port}.ini`], {
            cwd: folder,
            stdio: 'ignore',
          });
          onTestFinished(() => pooler.kill('SIGKILL'));
          return ['--database', `${url}&port=${port}`];
        },
      };
    },
  };
}
