import { expect, test } from 'vitest';
import { withFlags } from '../../cli/config/flags.js';
import { readConfig } from '../../cli/config/read.js';
import { scratchFile } from '../support/cairn.js';

const read = (content) => readConfig(scratchFile('cairn.yaml', content));

test('values are taken as typed, and one value stands for a list of one', async () => {
  const config = await read(
    'load: /captures/a.pcap\ntls:\ninventory:\n  routers:\n    0000.0000.0001: { name: 49.0010 }\n',
  );
  expect(config).toMatchObject({
    load: ['/captures/a.pcap'],
    inventory: { routers: { '0000.0000.0001': { name: '49.0010' } } },
  });
});

test('a choice is read in any letter case, and a secret is left as it is', async () => {
  const config = await read('logLevel: WARN\nospf: { interface: eth1, keys: { id: 1, algorithm: MD5, secret: MD5 } }');
  expect(config).toMatchObject({ logLevel: 'warn', ospf: [{ keys: [{ algorithm: 'md5', secret: 'MD5' }] }] });
});

test('an empty file, and one saved on Windows, read as clean ones', async () => {
  expect(await read('# nothing yet\n')).toEqual(await readConfig(undefined));
  expect(await read(Buffer.from('\ufefflogLevel: warn\r\ndemo: true\r\n', 'utf16le'))).toMatchObject({
    logLevel: 'warn',
    demo: true,
  });
});

test.each([
  ['demo: true\nlog_level: warn', 'line 2: log_level: unknown field; did you mean "logLevel"?'],
  ['demo: true\n\nlisten: 10.0.0.1', 'line 3: listen: expected HOST:PORT'],
  ['access:\n\ttokens: []', 'line 2: indent with spaces'],
  ['demo: true\ndemo: false', 'line 2: this key is given twice'],
  [
    'access:\n  tokens:\n    - name: a\n      token: secret-0123456789abcdef',
    'line 3: access.tokens[0].role: required',
  ],
  [
    'access:\n  tokens:\n    - { name: a, role: read,\n        token: secret }',
    'line 4: access.tokens[0].token: expected 16 or more',
  ],
  ['access:\n  tokens:\n    - token: !secret', 'line 3: not valid YAML; put values with punctuation in quotes'],
  ['access:\n  tokens:\n    - token: *secret', 'line 3: put a value that starts with * in quotes'],
])('%j is refused with its line and the fix, and without its secrets', async (text, message) => {
  const error = await read(text).catch((error) => error);
  expect(error.message).toContain(message);
  expect(error.message).not.toContain('secret');
});

test('a file past the limit is refused unread', async () => {
  await expect(readConfig('/dev/zero')).rejects.toThrow('over the limit');
});

test('flags replace settings and add to lists', async () => {
  const config = await read('listen: 9000\nload: [/a]');
  expect(withFlags(config, { listen: '[::1]:9001', load: ['b'] })).toMatchObject({
    listen: '[::1]:9001',
    load: ['/a', 'b'],
  });
  expect(() => withFlags(config, { logLevel: 'loud' })).toThrow('--log-level: expected one of');
});
