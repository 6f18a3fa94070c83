import { z } from 'zod';

export const planningSchema = z
  .strictObject({
    threads: z.int().min(1).max(64).default(1).describe('How many jobs run at once'),
    maxQueued: z.int().min(0).max(100).default(8).describe('How many more may wait'),
    memoryMb: z.int().min(64).default(2048).describe("The limit on each job's heap"),
  })
  .describe('Optimisations and simulations');
