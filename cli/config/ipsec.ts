import { z } from 'zod';
import { INTEGRITY_ALGORITHMS, type SecurityAssociation } from '../../src/wire/capture/ipsec.js';

const algorithms = Object.keys(INTEGRITY_ALGORITHMS) as SecurityAssociation['algorithm'][];

const associationSchema = z.strictObject({
  spi: z.int().min(1).max(0xffffffff).describe('The security parameters index: 256 or 0x100'),
  algorithm: z.enum(algorithms).describe('The integrity algorithm'),
  key: z
    .string()
    .regex(/^(0[xX])?([\da-fA-F]{2})+$/, 'expected an even number of hexadecimal digits')
    .describe('The integrity key, in hexadecimal'),
  encryptionKey: z
    .string()
    .regex(/^(0[xX])?([\da-fA-F]{16}){2,4}$/, 'expected 32, 48 or 64 hexadecimal digits')
    .optional()
    .describe('The AES-CBC key, in hexadecimal; leave it out for AH and for null encryption'),
});

export const ipsecSchema = z.array(associationSchema).describe('Keys for AH and ESP packets in captures (RFC 4552)');

export function securityAssociations(settings: z.infer<typeof ipsecSchema>): SecurityAssociation[] {
  const bytesOf = (hex: string): Buffer => Buffer.from(hex.replace(/^0x/i, ''), 'hex');
  return settings.map(({ spi, algorithm, key, encryptionKey }) => ({
    spi,
    algorithm,
    key: bytesOf(key),
    encryptionKey: encryptionKey === undefined ? undefined : bytesOf(encryptionKey),
  }));
}
