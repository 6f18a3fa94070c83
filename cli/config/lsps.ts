import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';

/** What the unit's `StateDirectory` names, under systemd. */
export const serviceDataFolder = (): string | undefined => process.env.STATE_DIRECTORY?.split(':')[0] || undefined;

export const defaultDataFolder = (): string =>
  serviceDataFolder() ?? join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'cairn');

export const dataSchema = z
  .string()
  .min(1)
  .optional()
  .describe("The folder of the SQLite store; default the user's state directory");

export const databaseSchema = z
  .string()
  .regex(/^postgres(ql)?:\/\//, 'expected a URL that begins with postgres://')
  .optional()
  .describe('PostgreSQL in place of SQLite, for replicas that share their LSPs');

export const lspsSchema = z.strictObject({
  reoptimizeSeconds: z.number().min(1).optional().describe('How often to look for better paths; default never'),
  thresholdPercent: z
    .number()
    .min(0)
    .max(100)
    .default(5)
    .describe('By how much a path must be better for an LSP to move'),
});
