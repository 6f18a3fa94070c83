import { describe, expect, test } from 'vitest';
import { ipsecSchema, securityAssociations } from '../../cli/config/ipsec.js';
import { associationFor, esp, ICV_BYTES } from './samples.js';
import { fragments, hex, IPV4, ipv6, OSPFV3, packetsOf, pcap } from './support.js';

const read = (packets, ipsec) => packetsOf(pcap(101, packets), { ipsec });

describe('AH, in packets signed by Scapy 2.7', () => {
  const PAYLOAD = hex('030100100aff00010000000000000000');
  const IPV6_ADDRESSES = 'fe800000000000000000000000000001 ff020000000000000000000000000005';
  test.each([
    ['IPv6', 'hmac-sha-1', `6c01234500283301 ${IPV6_ADDRESSES} 590400000000010000000001 27c0eb472df98514bd15318f`],
    [
      'IPv6 with a mutable option',
      'hmac-sha-256',
      `6000000000380001 ${IPV6_ADDRESSES} 33003e0461626364 590600000000010000000001 c57f31040aebb51d5f51bf518b2ff24f 00000000`,
    ],
    ['IPv4', 'hmac-md5', '45c0003c0001400001338dc80a000101e0000005 590400000000010000000001 51aa7ee0089892dc9862cef5'],
    [
      'IPv4 with options',
      'hmac-sha-512',
      '4800005c00010000013326590a000101e0000005 940400000707040102030400 590900000000010000000001 c7f905101a4a5943847d31527c1e51c1c5dce7d3eb34250f32110fb445655e93',
    ],
  ])('%s', async (_, algorithm, headers) => {
    const packet = Buffer.concat([hex(headers), PAYLOAD]);
    const keys = [associationFor(algorithm)];
    expect(await read([packet])).toMatchObject({ packets: [{ bytes: PAYLOAD }], counters: { ipsecUnverified: 1 } });
    expect(await read([packet], keys)).toMatchObject({ packets: [{ bytes: PAYLOAD }], counters: { ipsecVerified: 1 } });

    packet[packet.length - 1] ^= 1;
    const { packets, warnings } = await read([packet], keys);
    expect(packets).toEqual([]);
    expect(warnings[0]).toContain('SPI 256 fails its integrity check');
  });
});

describe('ESP', () => {
  const encrypting = associationFor('hmac-sha-1', 16);
  const encrypted = ipv6(50, esp(encrypting, 89, OSPFV3));

  test.each(Object.keys(ICV_BYTES))('with null encryption and %s is read without keys', async (algorithm) => {
    const association = associationFor(algorithm);
    const { packets } = await read([ipv6(50, esp(association, 89, OSPFV3)), ipv6(50, esp(association, 4, IPV4))]);
    expect(packets).toMatchObject([{ bytes: OSPFV3 }, { bytes: IPV4.subarray(20) }]);
  });

  test('is decrypted after reassembly, by whichever key of its SPI fits', async () => {
    const keys = [{ ...encrypting, key: hex('00') }, encrypting];
    const { packets } = await read(fragments(6, 50, esp(encrypting, 89, OSPFV3), 64), keys);
    expect(packets).toMatchObject([{ bytes: OSPFV3 }]);
  });

  test.each([
    ['is encrypted: give its keys', []],
    ['fails its integrity check', [{ ...encrypting, algorithm: 'hmac-md5' }]],
    ['is authentic but cannot be decrypted', [{ ...encrypting, encryptionKey: Buffer.alloc(16) }]],
  ])('that %s', async (problem, keys) => {
    const { packets, warnings } = await read([encrypted], keys);
    expect(packets).toEqual([]);
    expect(warnings).toEqual([
      expect.stringContaining(problem),
      expect.stringContaining('IPsec packets cannot be read'),
    ]);
  });

  test('takes its keys from the settings, with or without 0x', async () => {
    const [key, encryptionKey] = [
      `0x${encrypting.key.toString('hex')}`,
      encrypting.encryptionKey.toString('hex').toUpperCase(),
    ];
    const settings = [{ spi: 256, algorithm: 'hmac-sha-1', key, encryptionKey }];
    expect((await read([encrypted], securityAssociations(ipsecSchema.parse(settings)))).packets).toHaveLength(1);
    expect(() => ipsecSchema.parse([{ ...settings[0], encryptionKey: 'abcd' }])).toThrow('32, 48 or 64');
  });
});
