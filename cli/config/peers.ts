// What the PCEP and BGP-LS sections share.
import { z } from 'zod';

/** Linux's TCP_MD5SIG_MAXKEYLEN. */
const MAX_KEY_BYTES = 80;

export const addressSchema = z.union([z.ipv4(), z.ipv6()], 'expected an IP address');

export const rangeSchema = z.union(
  [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
  'expected an IP address, or a prefix such as 10.255.0.0/24',
);

export const tcpKeySchema = z
  .string()
  .min(1)
  .refine((key) => Buffer.byteLength(key) <= MAX_KEY_BYTES, `a TCP-MD5 key has at most ${MAX_KEY_BYTES} bytes`)
  .describe('TCP-MD5 (RFC 2385)');
