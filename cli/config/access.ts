import { z } from 'zod';

const tokenSchema = z.strictObject({
  name: z.string().min(1).max(100).describe("Stands in the log and in an LSP's history"),
  token: z
    .string()
    .regex(/^[\x21-\x7e]{16,512}$/, 'expected 16 or more characters and no spaces; try "openssl rand -hex 24"'),
  role: z.enum(['read', 'write']),
});

const distinct = (values: string[]): boolean => new Set(values).size === values.length;

export const accessSchema = z.strictObject({
  tokens: z
    .array(tokenSchema)
    .refine((tokens) => distinct(tokens.map(({ token }) => token)), 'two entries have the same token')
    .default([]),
  allowAnonymous: z.boolean().default(false).describe('Listen beyond loopback even without tokens'),
  allowedHosts: z.array(z.string()).default([]).describe('Without tokens: host names to accept besides localhost'),
});

export const tlsSchema = z.strictObject({
  certificate: z.string().describe('A PEM file with the certificate and its chain'),
  key: z.string().describe('A PEM file with the private key'),
});
