import { z } from 'zod';
import { endpointSchema } from './endpoint.js';
import { rangeSchema, tcpKeySchema } from './peers.js';

export const pcepSchema = z
  .strictObject({
    listen: endpointSchema.optional().describe('Where routers connect, such as 0.0.0.0:4189; without it PCEP is off'),
    allow: z.array(rangeSchema).default([]).describe('Addresses and prefixes of further clients'),
    allowKnownRouters: z.boolean().default(true).describe('Accept any address of a router in the topology'),
    keys: z
      .array(z.strictObject({ clients: rangeSchema, key: tcpKeySchema }))
      .default([])
      .describe('These clients must sign their segments'),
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
