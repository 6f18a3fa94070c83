import { z } from 'zod';
import { DIALECTS } from '../../src/pcep/dialect.js';
import { tlsSchema } from './access.js';
import { endpointSchema } from './endpoint.js';
import { rangeSchema, tcpKeySchema } from './peers.js';

const pcepTlsSchema = tlsSchema
  .extend({
    ca: z.string().optional().describe("A PEM file with the authorities that sign the routers' certificates"),
    crl: z.string().optional().describe('A PEM file with their revocation lists'),
    fingerprints: z
      .array(z.string().regex(/^([0-9a-f]{2}:?){31}[0-9a-f]{2}$/i, 'expected the 32 bytes of SHA-256, in hexadecimal'))
      .default([])
      .describe('Certificates that are trusted as they are'),
    required: z.boolean().default(true).describe('False also admits routers that do not start TLS'),
  })
  .refine(
    ({ ca, fingerprints }) => ca !== undefined || fingerprints.length > 0,
    'set ca or fingerprints, to know routers by',
  );

export const pcepSchema = z
  .strictObject({
    listen: endpointSchema.optional().describe('Where routers connect, such as 0.0.0.0:4189; without it PCEP is off'),
    allow: z.array(rangeSchema).default([]).describe('Addresses and prefixes of further clients'),
    allowKnownRouters: z.boolean().default(true).describe('Accept any address of a known router'),
    keys: z
      .array(z.strictObject({ clients: rangeSchema, key: tcpKeySchema }))
      .default([])
      .describe('These clients must sign their segments'),
    tls: pcepTlsSchema.optional().describe('PCEP over TLS (RFC 8253)'),
    dialects: z
      .array(z.strictObject({ clients: rangeSchema, dialect: z.enum(DIALECTS) }))
      .default([])
      .describe('How these clients are told SR policies, whatever their Open suggests; the first match counts'),
    noPath: z
      .enum(['empty-ero', 'keep'])
      .default('empty-ero')
      .describe('When an LSP has no path left: take it down on its head end, or leave it its old path'),
    keepaliveSeconds: z.int().min(1).max(255).default(30),
    deadSeconds: z.int().min(2).max(255).default(120).describe('How long a client should wait for a silent Cairn'),
    stateTimeoutSeconds: z
      .int()
      .min(0)
      .max(86_400)
      .default(600)
      .describe("How long a lost client's own LSPs stay listed and booked"),
  })
  .refine(({ keepaliveSeconds, deadSeconds }) => deadSeconds > keepaliveSeconds, {
    path: ['deadSeconds'],
    error: 'must be more than keepaliveSeconds',
  });

export type PcepSettings = z.infer<typeof pcepSchema>;
