import { z } from 'zod';
import { rejoinSeconds } from './rejoin.js';
import { HMAC_ALGORITHMS, type Key } from '../../src/feeds/ospf/auth/key.js';
import { AREA_TYPES, NETWORK_TYPES } from '../../src/feeds/ospf/live/settings.js';
import { domainSchema } from './domain.js';

const MAX_INTERFACES = 256;
const MAX_KEYS = 32;
const MAX_UNICAST_NEIGHBORS = 64;

const nameSchema = z.string().regex(/^[^\s/:\0]{1,15}$/, 'expected the name of a network interface, such as eth1');
const secret = z.string('expected text; put a number in quotes').min(1).max(1024);
const seconds = z.int().min(1).max(0xffff);

const v2KeySchema = z
  .strictObject({
    id: z.int().min(0).max(0xffffffff).optional().describe("The router's key ID; a simple password has none"),
    algorithm: z.enum(['simple', 'md5', ...HMAC_ALGORITHMS]),
    secret,
    extendedSequence: z.boolean().optional().describe('64-bit sequence numbers (RFC 7474), with HMAC-SHA'),
  })
  .superRefine(({ id, algorithm, extendedSequence }, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    if (id === undefined && algorithm !== 'simple') refuse('id', "expected the router's key ID");
    if (id !== undefined && id > 255 && !extendedSequence) refuse('id', 'expected at most 255');
    if (extendedSequence && !algorithm.startsWith('hmac')) refuse('extendedSequence', 'needs an HMAC-SHA algorithm');
  });

const v3KeySchema = z.strictObject({
  id: z.int().min(0).max(0xffff).describe("The router's key ID"),
  algorithm: z.enum(HMAC_ALGORITHMS),
  secret,
});

const distinct = (values: unknown[]): boolean => new Set(values).size === values.length;

function interfacesSchema<KeySchema extends z.ZodType<Key>>(keySchema: KeySchema, neighborSchema: z.ZodType<string>) {
  const settings = z.strictObject({
    interface: nameSchema,
    domain: domainSchema,
    routerId: z
      .ipv4()
      .refine((id) => id !== '0.0.0.0', 'expected an ID other than 0.0.0.0')
      .optional()
      .describe("Cairn's own; by default the interface's IPv4 address"),
    area: z.union([z.int().min(0).max(0xffffffff), z.ipv4()], 'expected a number or a dotted quad').optional(),
    areaType: z.enum(AREA_TYPES).optional(),
    network: z.enum(NETWORK_TYPES).optional(),
    helloSeconds: seconds.optional(),
    deadSeconds: seconds.optional(),
    rejoinSeconds,
    mtu: z.int().min(576).max(0xffff).optional().describe("Stands in for the interface's own"),
    instanceId: z.int().min(0).max(255).optional().describe('By default 0, and in OSPFv3 every unicast instance heard'),
    neighbors: z.array(neighborSchema).max(MAX_UNICAST_NEIGHBORS).optional().describe('Routers to call by unicast'),
    keys: z
      .array(keySchema)
      .max(MAX_KEYS)
      .refine((keys) => distinct(keys.flatMap(({ id }) => id ?? [])), 'two keys have the same id')
      .optional()
      .describe('Any of them is accepted; Cairn sends with the one that the router uses'),
  });
  return z
    .array(z.union([nameSchema, settings]))
    .max(MAX_INTERFACES)
    .refine(
      (entries) => distinct(entries.flatMap((entry) => (typeof entry === 'string' ? [] : entry.interface))),
      'an interface has two entries',
    )
    .default([]);
}

export const ospfSchema = interfacesSchema(v2KeySchema, z.ipv4()).describe(
  'OSPFv2 interfaces: a name, or its settings. What is not set is learnt from the router',
);

export const ospfv3Schema = interfacesSchema(
  v3KeySchema,
  z.ipv6().regex(/^fe[89ab]/i, 'expected a link-local address'),
).describe('OSPFv3 interfaces: a name, or its settings. What is not set is learnt from the router');
