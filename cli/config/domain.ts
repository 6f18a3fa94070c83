import { z } from 'zod';

export const domainSchema = z
  .string()
  .regex(/^[\w.-]{1,64}$/, 'expected up to 64 letters, digits, dots, dashes and underscores')
  .optional()
  .describe('For a network with router IDs of its own. The ids of its nodes end in @ and this name');
