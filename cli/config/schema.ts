// The configuration file. It holds whatever flags do, plus keys and tokens.
import { z } from 'zod';
import { positionSchema, protocolSchema } from '../../src/ted/model.js';
import { accessSchema, tlsSchema } from './access.js';
import { bgpLsSchema } from './bgp-ls.js';
import { endpointSchema } from './endpoint.js';
import { historySchema } from './history.js';
import { ipsecSchema } from './ipsec.js';
import { ospfSchema, ospfv3Schema } from './ospf.js';
import { isisDraftProtectionSchema, isisSchema } from './isis.js';
import { databaseSchema, dataSchema, lspsSchema } from './lsps.js';
import { pcepSchema } from './pcep.js';
import { addressSchema } from './peers.js';
import { planningSchema } from './planning.js';
import { domainSchema } from './domain.js';

const inventorySchema = z.strictObject({
  routers: z
    .record(
      z.string(),
      z.strictObject({
        name: z.string().min(1).optional(),
        position: positionSchema.optional(),
        site: z.string().min(1).max(255).optional().describe('The map can fold the routers of a site into one point'),
        managementAddresses: z.array(addressSchema).optional().describe('Where its PCEP sessions may come from'),
      }),
    )
    .optional()
    .describe('By router id, address, system ID or advertised hostname'),
  adminGroups: z.record(z.string(), z.int().nonnegative()).optional().describe('Colour names, with their bit numbers'),
  sameRouters: z
    .array(z.array(z.string()).min(2))
    .optional()
    .describe('Each list has the ids of one router in several domains'),
});

export const configSchema = z.strictObject({
  listen: endpointSchema.default('127.0.0.1:8080'),
  access: accessSchema.prefault({}),
  tls: tlsSchema.optional(),
  logLevel: z.enum(['debug', 'info', 'warn', 'error']).default('info'),
  demo: z.boolean().default(false),
  load: z
    .array(z.union([z.string(), z.strictObject({ file: z.string(), domain: domainSchema })]))
    .default([])
    .describe('Captures and topology documents'),
  ospf: ospfSchema,
  ospfv3: ospfv3Schema,
  isis: isisSchema,
  isisDraftProtection: isisDraftProtectionSchema,
  ipsec: ipsecSchema.default([]),
  bgpLs: bgpLsSchema.optional(),
  pcep: pcepSchema.prefault({}),
  prefer: z.array(protocolSchema).default([]).describe('The sources that count first where they disagree'),
  inventory: inventorySchema.default({}),
  data: dataSchema,
  database: databaseSchema,
  lsps: lspsSchema.prefault({}),
  planning: planningSchema.prefault({}),
  history: historySchema.prefault({}),
});

export type Config = z.infer<typeof configSchema>;
