import { z } from 'zod';
import { rejoinSeconds } from './rejoin.js';
import { DEFAULT_HELLO_SECONDS } from '../../src/feeds/isis/live/settings.js';
import { ALGORITHMS } from '../../src/feeds/isis/auth/key.js';
import { domainSchema } from './domain.js';

const MAX_INTERFACES = 256;
const MAX_KEYS = 32;
const MAX_PASSWORD_BYTES = 254;

const nameSchema = z.string().regex(/^[^\s/:\0]{1,15}$/, 'expected the name of a network interface, such as eth1');

const keySchema = z
  .strictObject({
    id: z.int().min(0).max(0xffff).optional().describe("The router's key ID, which HMAC-SHA needs"),
    algorithm: z.enum(ALGORITHMS).describe('simple is clear text; md5 is HMAC-MD5'),
    secret: z.string().min(1).max(1024),
  })
  .refine(({ id, algorithm }) => id !== undefined || !algorithm.startsWith('hmac-sha'), {
    path: ['id'],
    message: "expected the router's key ID",
  })
  .refine(({ algorithm, secret }) => algorithm !== 'simple' || Buffer.byteLength(secret) <= MAX_PASSWORD_BYTES, {
    path: ['secret'],
    message: `expected at most ${MAX_PASSWORD_BYTES} bytes`,
  });

const keys = (purpose: string) => z.array(keySchema).max(MAX_KEYS).optional().describe(purpose);

const interfaceSchema = z
  .strictObject({
    interface: nameSchema,
    domain: domainSchema,
    systemId: z
      .string()
      .regex(/^[\da-fA-F]{4}(\.?[\da-fA-F]{4}){2}$/, 'expected a system ID, such as 0000.0000.0100')
      .optional()
      .describe("Cairn's own; by default cfce, then the last four bytes of the interface's MAC address"),
    level: z.literal([1, 2]).optional().describe('By default every level that the router runs on the link'),
    area: z
      .string()
      .regex(/^[\da-fA-F]{2}(\.?[\da-fA-F]{2}){0,12}$/, 'expected an area address, such as 49.0001')
      .optional()
      .describe('Level-1 routers of any other area are left alone'),
    helloSeconds: z.int().min(1).max(600).optional(),
    holdingSeconds: z.int().min(2).max(0xffff).optional().describe('By default ten hellos'),
    rejoinSeconds,
    keys: keys('For hellos'),
    areaKeys: keys('For level-1 LSPs, CSNPs and PSNPs'),
    domainKeys: keys('For level-2 LSPs, CSNPs and PSNPs'),
  })
  .refine(({ helloSeconds = DEFAULT_HELLO_SECONDS, holdingSeconds = Infinity }) => holdingSeconds > helloSeconds, {
    path: ['holdingSeconds'],
    message: 'expected more than helloSeconds',
  });

export const isisSchema = z
  .array(z.union([nameSchema, interfaceSchema]))
  .max(MAX_INTERFACES)
  .refine((entries) => {
    const names = entries.flatMap((entry) => (typeof entry === 'string' ? [] : entry.interface));
    return new Set(names).size === names.length;
  }, 'an interface has two entries')
  .default([])
  .describe('IS-IS interfaces: a name, or its settings. What is not set is learnt from the router');

export const isisDraftProtectionSchema = z
  .boolean()
  .default(false)
  .describe('Read IS-IS link protection by draft-kompella-isis-ompls-extensions-00, whose values clash with RFC 5307');
