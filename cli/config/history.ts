import { z } from 'zod';

export const historySchema = z
  .strictObject({
    enabled: z.boolean().default(true).describe('Whether topology changes go to the store'),
    retentionDays: z.number().positive().max(3650).default(30),
    maxChanges: z.int().min(1).default(1_000_000).describe('Past this many changes of nodes and links, the oldest go'),
    maxMegabytes: z.number().positive().default(1000).describe('Past this size of those changes, likewise'),
  })
  .describe('The past of the topology, which `at` looks into');
