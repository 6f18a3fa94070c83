// tshark must find in our sample files what the unit tests expect Cairn to find, and Cairn must read what editcap writes.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { associationFor, esp, FORMATTED, ICV_BYTES, WRAPPED } from '../capture/samples.js';
import { ipv6, LSP, OSPFV2, OSPFV3, packetsOf, pcap, START_MS } from '../capture/support.js';
import { fixture, scratch, scratchFile } from '../support/cairn.js';

const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' });

function tshark(file, fields, ...options) {
  const output = run(
    'tshark',
    '-n',
    '-r',
    file,
    ...options,
    '-T',
    'fields',
    ...fields.flatMap((field) => ['-e', field]),
  );
  return output
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
}

const checksumAt = (bytes, at) => `0x${bytes.toString('hex', at, at + 2)}`;
const CHECKSUMS = { ospfv2: checksumAt(OSPFV2, 12), ospfv3: checksumAt(OSPFV3, 12), isis: checksumAt(LSP, 24) };

test('tshark finds the same packet, at the same time, in every sample', () => {
  const fields = ['frame.time_epoch', 'ospf.checksum', 'isis.lsp.checksum'];
  const fileOf = ({ file }) => scratchFile('sample', file);
  // mergecap shares tshark's readers and saves eighty runs of it, but cannot copy a file of two sections.
  const separate = FORMATTED.filter(({ name }) => name.endsWith('the other order'));
  const merged = [...WRAPPED, ...FORMATTED].filter((sample) => !separate.includes(sample));
  const mergedFile = join(scratch(), 'merged.pcapng');
  run('mergecap', '-a', '-I', 'none', '-w', mergedFile, ...merged.map(fileOf));
  const rows = [mergedFile, ...separate.map(fileOf)].flatMap((file) => tshark(file, fields));
  const samples = [...merged, ...separate];
  let lastFrame = -1;
  const found = samples.map(({ name, frames }) => {
    const [time, ...checksums] = rows[(lastFrame += frames?.length ?? 1)];
    return [name, 1000 * time, checksums.join('')];
  });
  expect(found).toEqual(samples.map(({ name, holds }) => [name, START_MS, CHECKSUMS[holds]]));
});

describe('what editcap writes', () => {
  const original = fixture('captures/six-isis.pcap');
  const summary = ({ packets }) => packets.map(({ timeMs, bytes }) => `${timeMs.toFixed(2)} ${bytes.toString('hex')}`);
  const edited = (...options) => {
    const file = join(scratch(), 'edited');
    run('editcap', ...options, original, file);
    return file;
  };

  test.each(['pcapng', 'nsecpcap', 'modpcap'])('as %s reads like the original', async (format) => {
    const { packets } = await packetsOf(original);
    const converted = await packetsOf(edited('-F', format));
    expect(converted.packets.map(({ bytes }) => bytes.toString('hex'))).toEqual(
      packets.map(({ bytes }) => bytes.toString('hex')),
    );
    expect(Math.max(...converted.packets.map(({ timeMs }, at) => Math.abs(timeMs - packets[at].timeMs)))).toBeLessThan(
      0.01,
    );
  });

  test('with comments reads like the original', async () => {
    const commented = edited('-F', 'pcapng', '-a', '3:a remark', '--capture-comment', 'a title');
    expect(summary(await packetsOf(commented))).toEqual(summary(await packetsOf(edited('-F', 'pcapng'))));
  });

  test('with a snap length is said to have one', async () => {
    expect((await packetsOf(edited('-s', '96'))).warnings).toEqual([expect.stringContaining('the snap length cut')]);
  });

  test('as snoop is refused with the way to convert it', async () => {
    await expect(packetsOf(edited('-F', 'snoop'))).rejects.toThrow('editcap -F pcapng');
  });
});

test('tshark verifies and decrypts the ESP packets that Cairn does', async () => {
  const names = {
    'hmac-md5': 'HMAC-MD5-96 [RFC2403]',
    'hmac-sha-1': 'HMAC-SHA-1-96 [RFC2404]',
    'hmac-sha-256': 'HMAC-SHA-256-128 [RFC4868]',
    'hmac-sha-384': 'HMAC-SHA-384-192 [RFC4868]',
    'hmac-sha-512': 'HMAC-SHA-512-256 [RFC4868]',
  };
  const ipsec = Object.keys(ICV_BYTES)
    .flatMap((algorithm) => [0, 16, 24, 32].map((bytes) => [algorithm, bytes]))
    .map(([algorithm, bytes], index) => associationFor(algorithm, bytes, 256 + index));
  const file = scratchFile(
    'esp.pcap',
    pcap(
      101,
      ipsec.map((association) => ipv6(50, esp(association, 89, OSPFV3))),
    ),
  );
  const table = ipsec.flatMap(({ spi, algorithm, key, encryptionKey }) => {
    const cipher = encryptionKey ? ['AES-CBC [RFC3602]', `0x${encryptionKey.toString('hex')}`] : ['NULL', ''];
    const row = [
      'IPv6',
      '*',
      '*',
      `0x${spi.toString(16).padStart(8, '0')}`,
      ...cipher,
      names[algorithm],
      `0x${key.toString('hex')}`,
    ];
    return ['-o', `uat:esp_sa:${row.map((cell) => `"${cell}"`).join()}`];
  });
  const checks = ['-o', 'esp.enable_encryption_decode:true', '-o', 'esp.enable_authentication_check:true'];
  const rows = tshark(file, ['esp.icv_good', 'ospf.checksum'], ...checks, ...table);
  expect(rows).toEqual(ipsec.map(() => [expect.stringMatching(/^(1|True)$/), CHECKSUMS.ospfv3]));

  const { packets, counters } = await packetsOf(file, { ipsec });
  expect(packets.map(({ bytes }) => bytes.equals(OSPFV3))).toEqual(ipsec.map(() => true));
  expect(counters.ipsecVerified).toBe(ipsec.length);
});
