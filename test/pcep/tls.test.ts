// PCEP over TLS (RFC 8253), with certificates from openssl.
import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { beforeAll, expect, test } from 'vitest';
import { scratch, scratchFile, until } from '../support/cairn.js';
import { connectPcc, corner, hopsOf, servePcep, square } from '../support/pcc.js';
import { hex } from '../support/streams.js';

const START_TLS = hex('200d0004');
const folder = scratch();
const read = (file) => readFileSync(join(folder, file));
let cairn, tls;

function issue(name, ...more) {
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem`;
  execFileSync('openssl', [...words.split(' '), ...more], { cwd: folder, stdio: 'ignore' });
}

const as = (name, options) => async (socket) => {
  socket.write(START_TLS);
  expect((await once(socket, 'data'))[0]).toEqual(START_TLS);
  const own = name && { cert: read(`${name}.pem`), key: read(`${name}.key`) };
  return connect({ socket, servername: 'pce', ca: read('authority.pem'), ...own, ...options }).on('error', () => {});
};
const refusalOf = ({ address }) =>
  until(async () =>
    (await cairn.get('/v1/sources')).items
      .flatMap(({ warnings = [] }) => warnings)
      .find((text) => text.includes(`${address}:`)),
  );

beforeAll(async () => {
  for (const name of ['authority', 'pinned', 'stranger']) issue(name);
  for (const name of ['pce', 'router']) issue(name, '-CA', 'authority.pem', '-CAkey', 'authority.key');
  const [certificate, key, ca] = ['pce.pem', 'pce.key', 'authority.pem'].map((file) => join(folder, file));
  tls = { certificate, key, ca, fingerprints: [new X509Certificate(read('pinned.pem')).fingerprint256] };
  cairn = await servePcep(['--load', scratchFile('square.json', JSON.stringify(square()))], { pcep: { tls } });
});

test.each([
  ['an authority vouches for', as('router')],
  ['a fingerprint names', as('pinned')],
  ['has the mandatory suite alone', as('router', { maxVersion: 'TLSv1.2', ciphers: 'ECDHE-ECDSA-AES128-GCM-SHA256' })],
])('a router that %s gets paths, and may leave', async (_, secure) => {
  const pcc = await connectPcc(cairn.port, undefined, { secure });
  expect(hopsOf(await pcc.ask(corner(1), corner(4), [], { setupType: 1 }))).toEqual([16004]);
  pcc.socket.end();
  await until(
    async () => (await cairn.get('/v1/sources')).items.find(({ name }) => name === pcc.address).state === 'down',
  );
});

test.each([
  ['an unknown certificate', as('stranger'), 'is not trusted'],
  ['no certificate', as(undefined), 'showed no certificate'],
  ['no suite in common', as('router', { maxVersion: 'TLSv1.2', ciphers: 'AES128-SHA' }), 'handshake failed'],
])('one with %s gets no Open, and /v1/sources says why', async (_, secure, reason) => {
  const pcc = await connectPcc(cairn.port, undefined, { secure, isRefused: true });
  await pcc.closed;
  expect([pcc.inbox, await refusalOf(pcc)]).toEqual([[], expect.stringContaining(reason)]);
});

test.each([
  ['open', { type: 1, value: 1 }],
  ['keepalive', { type: 25, value: 2 }],
])('a first message of type %s gets its PCErr in the clear', async (type, error) => {
  const pcc = await connectPcc(cairn.port, undefined, { isRefused: true });
  pcc.send(type);
  expect((await pcc.next()).error).toMatchObject(error);
  await pcc.closed;
});

test('a second StartTLS ends the session', async () => {
  const pcc = await connectPcc(cairn.port, undefined, { secure: as('router') });
  pcc.send('startTls');
  expect((await pcc.next()).error).toMatchObject({ type: 25, value: 1 });
  await pcc.closed;
});

test('where TLS is not required, both kinds of router are served', async () => {
  writeFileSync(cairn.configFile, JSON.stringify({ pcep: { tls: { ...tls, required: false } } }));
  cairn.child.kill('SIGHUP');
  await until(() => cairn.log().includes('reloaded'));
  for (const options of [{}, { secure: as('router') }]) {
    const pcc = await connectPcc(cairn.port, undefined, options);
    expect((await pcc.ask(corner(1), corner(4))).type).toBe('reply');
  }
});
