import { z } from 'zod';
import { endpointSchema } from './endpoint.js';
import { addressSchema, tcpKeySchema } from './peers.js';
import { domainSchema } from './domain.js';

const asnSchema = z.int().min(1).max(0xffffffff);

const peerSchema = z
  .strictObject({
    address: addressSchema,
    domain: domainSchema,
    asn: asnSchema.optional().describe("The peer's AS; by default our own"),
    import: z.boolean().default(false).describe("Take the peer's topology"),
    export: z.boolean().default(false).describe('Send the peer ours, without what was imported'),
    passive: z.boolean().default(false).describe('Wait on bgpLs.listen for the peer to connect'),
    port: z.int().min(1).max(65535).default(179),
    localAddress: addressSchema.optional().describe('The address to connect from'),
    holdSeconds: z.int().min(3).max(65535).default(90),
    restartSeconds: z
      .int()
      .min(0)
      .max(4095)
      .default(120)
      .describe('How long the peer should keep our routes when the session breaks'),
    maxRoutes: z.int().positive().default(2_000_000).describe('The session ends when the peer sends more'),
    key: tcpKeySchema.optional(),
  })
  .refine((peer) => peer.import || peer.export, 'set import: true, export: true, or both');

export const bgpLsSchema = z
  .strictObject({
    asn: asnSchema,
    routerId: z.ipv4().refine((id) => id !== '0.0.0.0', 'a router ID cannot be 0.0.0.0'),
    listen: endpointSchema.optional().describe('Where passive peers connect, such as 0.0.0.0:179'),
    instanceId: z.int().nonnegative().default(0).describe('The BGP-LS Instance-ID of what we export'),
    peers: z.array(peerSchema).min(1).max(256),
  })
  .refine(({ listen, peers }) => listen !== undefined || !peers.some(({ passive }) => passive), {
    path: ['listen'],
    error: 'a passive peer needs an address to connect to',
  })
  .refine(
    ({ peers }) =>
      new Set(peers.map((peer) => `${peer.address} ${peer.passive ? 179 : peer.port}`)).size === peers.length,
    { path: ['peers'], error: 'a peer is listed twice' },
  );

export type BgpLsSettings = z.infer<typeof bgpLsSchema>;
