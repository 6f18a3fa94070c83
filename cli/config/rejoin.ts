import { z } from 'zod';

export const rejoinSeconds = z
  .int()
  .min(0)
  .max(3600)
  .optional()
  .describe('How long the last topology stays while the router is not joined to the network; by default 120');
