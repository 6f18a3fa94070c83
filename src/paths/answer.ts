import { z } from 'zod';
import { prefixSchema } from '../ted/model.js';
import { sidStructureSchema } from '../ted/segment-routing.js';
import { DISJOINT_LEVELS, pathRequestSchema } from './request.js';

const ids = z.array(z.string());

const eroHopSchema = z
  .strictObject({
    node: z.string().describe('The router that the hop reaches'),
    address: z.string().optional().describe("Its interface's address, or else its own"),
    routerId: z.string().optional().describe('With `interfaceId`: its end of an unnumbered link (RFC 3477)'),
    interfaceId: z.int().optional(),
  })
  .meta({ id: 'EroHop', description: 'A strict hop' });

export const segmentSchema = z
  .strictObject({
    kind: z.enum(['node', 'adjacency', 'anycast']),
    label: z.int().optional().describe('As the router at which the segment starts reads it; absent only with `srv6`'),
    index: z.int().optional(),
    sid: z.string().optional().describe('With `srv6`'),
    behavior: z.int().optional().describe("IANA's code for the SRv6 SID"),
    structure: sidStructureSchema.optional(),
    from: z.string(),
    to: z.string(),
    prefix: z.string().optional().describe('Of an anycast SID'),
    ends: ids
      .optional()
      .describe("The anycast SID's owners that the traffic reaches; `to` is that of the dearest branch"),
    links: ids.describe('The links that it forces; with `ecmp`, all that it may take'),
  })
  .meta({ id: 'Segment' });

const total = z.number().optional();

export const pathSchema = z
  .strictObject({
    nodes: ids,
    links: ids.describe('With `ecmp`, the dearest branch'),
    ero: z.array(eroHopSchema),
    segments: z.array(segmentSchema).optional().describe('The shortest list that forces the path, where there is one'),
    compressedSids: ids.optional().describe('With `srv6`: the entries of the segment list, first to last (RFC 9800)'),
    shares: z
      .record(z.string(), z.number())
      .optional()
      .describe('With `ecmp`: by link id, its part of the traffic, from 0 to 1'),
    metrics: z
      .strictObject({
        te: total,
        igp: total,
        delayUs: total,
        jitterUs: total,
        lossPercent: total,
        algorithm: total.describe("By the metric of the request's flexible algorithm"),
        hops: z.int(),
        bandwidth: total.describe(
          'The least that is free on any link, at the priority; with `ecmp`, the most that its shares allow',
        ),
      })
      .describe(
        'A total is absent where a link does not advertise its part. With `ecmp`, each is that of its worst branch',
      ),
    isReturn: z.boolean().optional().describe('The way back of the path before it'),
    isBackup: z.boolean().optional().describe('A segment list that its head end keeps in reserve'),
  })
  .meta({ id: 'Path' });

const relaxationSchema = z
  .strictObject({
    fields: z.array(z.string()).describe('What was changed'),
    message: z.string(),
    request: pathRequestSchema
      .loose()
      .describe('The whole request with that change, and with its `at` and `changes`; it has a path'),
  })
  .meta({ id: 'Relaxation' });

export const reasonSchema = z
  .strictObject({
    code: z.enum([
      'empty-database',
      'disconnected',
      'links-refused',
      'bounds',
      'waypoints',
      'segments',
      'shares',
      'not-disjoint',
      'timeout',
    ]),
    message: z.string(),
    blockingLinks: z
      .array(z.strictObject({ id: z.string(), field: z.string().describe('The constraint that refuses it') }))
      .optional()
      .describe('A cut between the ends'),
    relaxations: z.array(relaxationSchema),
  })
  .meta({ id: 'Reason' });

export const pathAnswerSchema = z
  .strictObject({
    status: z.enum(['found', 'no-path', 'undecided']).describe('`no-path` is always proved'),
    optimal: z.boolean().optional().describe('False when time ran out first'),
    lowerBound: z.number().optional().describe('When time ran out: no path or pair that is not listed costs less'),
    topologyVersion: z.int(),
    stale: z.boolean(),
    paths: z.array(pathSchema),
    destination: z
      .strictObject({ node: z.string(), route: prefixSchema })
      .optional()
      .describe('Where `to` lies beyond the TE graph: the router that is the way out, and its route'),
    disjoint: z
      .strictObject({
        level: z.enum([...DISJOINT_LEVELS, 'none']).describe('What the pair achieves'),
        shared: z.strictObject({ links: ids, nodes: ids, srlgs: z.array(z.int()) }),
      })
      .optional(),
    lastResort: z.boolean().optional().describe('It needs a stub or restarting router, or a link being shut down'),
    reason: reasonSchema.optional(),
  })
  .meta({ id: 'PathAnswer' });

export type EroHop = z.infer<typeof eroHopSchema>;
export type Segment = z.infer<typeof segmentSchema>;
export type Path = z.infer<typeof pathSchema>;
export type Relaxation = z.infer<typeof relaxationSchema>;
export type Reason = z.infer<typeof reasonSchema>;
export type PathAnswer = z.infer<typeof pathAnswerSchema>;
