// An LSP: a path request whose answer Cairn books, keeps and repairs.
import { z } from 'zod';
import { sameJson } from '../base/same-json.js';
import { type Path, pathSchema } from '../paths/answer.js';
import type { GivenRoute } from '../paths/explicit.js';
import { pathRequestSchema } from '../paths/request.js';
import type { WeightedList } from '../paths/segments/reported.js';

const ids = z.array(z.string());
const priority = z.int().min(0).max(7);

const lspNameSchema = z
  .string()
  .min(1)
  .max(255)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'control characters are not allowed');

const u32 = z.int().min(0).max(0xffffffff);
/** Labels below 16 are reserved (RFC 3032 section 2.1). */
const label = z.int().min(16).max(0xfffff);

/** What makes an LSP a candidate path of an SR policy (RFC 9256 section 2). */
const policyShape = {
  color: u32.optional().describe('With its ends, it names the SR policy; routes of this colour are steered into it'),
  preference: u32.optional().describe("The policy's valid path with the highest is used; default 100"),
  bindingSid: z
    .union([label, z.ipv6()], 'expected a label from 16 to 1048575, or an SRv6 SID')
    .optional()
    .describe('The label or SRv6 SID that steers into it'),
};

const lspRequestSchema = pathRequestSchema.omit({ count: true });

export const lspInputSchema = lspRequestSchema
  .extend({
    name: lspNameSchema.optional().describe('Unique; default the id'),
    holdPriority: priority.optional().describe('At most `priority`, which is the default'),
    signaled: z.boolean().optional().describe('RSVP-TE has reserved its path, so the routers advertise its bandwidth'),
    install: z.boolean().optional().describe('Put it on its head end over PCEP'),
    ...policyShape,
  })
  .meta({ id: 'NewLsp' });

type Removable<Shape extends z.ZodRawShape> = { [Field in keyof Shape]: z.ZodOptional<z.ZodNullable<Shape[Field]>> };

export const lspPatchSchema = z
  .strictObject(
    Object.fromEntries(
      Object.entries(lspInputSchema.shape).map(([field, schema]) => [field, schema.nullish()]),
    ) as Removable<typeof lspInputSchema.shape>,
  )
  .meta({ id: 'LspPatch', description: 'Each field given replaces the old one whole; null removes it' });

const routerStateSchema = z
  .strictObject({
    client: z.string().describe("The address of the head end's PCEP client; empty while it has had none"),
    plspId: z.int(),
    name: z.string(),
    delegated: z.boolean(),
    state: z.enum(['down', 'up', 'active', 'going-down', 'going-up']),
    links: ids.describe('Its path there; empty if it has none, or none that the topology knows'),
    shares: z
      .record(z.string(), z.number())
      .optional()
      .describe("Where its traffic spreads over several ways: each link's part of it"),
    labels: z.array(z.int()).optional(),
    sids: ids.optional().describe('Its SRv6 SIDs'),
    segmentLists: z
      .array(
        z.strictObject({
          labels: z.array(z.int()).optional(),
          sids: ids.optional(),
          weight: z.int(),
          backup: z.boolean().optional(),
        }),
      )
      .optional()
      .describe('Where it has several; `labels` or `sids` are then the first'),
    expandedLists: z
      .array(
        z.strictObject({
          sids: z.array(z.union([z.int(), z.string()])),
          weight: z.number(),
          backup: z.boolean().optional(),
        }),
      )
      .optional()
      .describe("Where its lists have other policies' binding SIDs: the segments that the traffic then follows"),
    ...policyShape,
    bandwidth: z.number().optional().describe('What it has reserved, if it says'),
    connected: z.boolean(),
    error: z.string().optional().describe('Why it cannot be installed, or why the last update failed'),
  })
  .meta({ id: 'RouterState', description: 'What the head end last reported' });

const reasonSchema = z.strictObject({ code: z.string(), message: z.string() });

const pinSchema = z
  .strictObject({
    name: z.string().describe('As the request has it'),
    node: z.string().optional(),
    links: ids.optional(),
    adminGroup: z.int().optional(),
  })
  .meta({ id: 'Pin', description: 'What a name meant when it was stored, and still means to this LSP' });

export const lspSchema = z
  .strictObject({
    id: z.string(),
    name: z.string(),
    revision: z.int().describe('Rises with each change'),
    state: z
      .enum(['up', 'degraded', 'down'])
      .describe('degraded: a protected LSP with one path only, or a less disjoint pair'),
    reason: reasonSchema.optional().describe('Why it is not up'),
    from: z.string(),
    to: z.string(),
    bandwidth: z.number(),
    priority,
    holdPriority: priority,
    request: lspRequestSchema,
    pins: z.array(pinSchema).optional(),
    paths: z.array(pathSchema).describe('Their metrics are those of the time when the LSP last changed'),
    signaled: z.boolean(),
    linkCeilings: z
      .record(z.string(), z.number().nonnegative())
      .optional()
      .describe("By link, where it was less than the capacity: what others had left for Cairn's LSPs at booking"),
    origin: z.enum(['api', 'router']),
    install: z.boolean().optional(),
    ...policyShape,
    router: routerStateSchema.optional(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'Lsp' });

export const lspChangeSchema = z
  .strictObject({
    time: z.iso.datetime(),
    cause: z.enum(['created', 'changed', 'deleted', 'repaired', 'preempted', 'reoptimized', 'reported', 'imported']),
    id: z.string(),
    name: z.string(),
    revision: z.int(),
    state: lspSchema.shape.state,
    reason: reasonSchema.optional(),
    bandwidth: z.number(),
    links: z.array(ids).describe('Of each path'),
  })
  .meta({ id: 'LspChange' });

export type LspRequest = z.infer<typeof lspRequestSchema>;
export type LspInput = z.infer<typeof lspInputSchema>;
export type LspPatch = z.infer<typeof lspPatchSchema>;
export type RouterState = z.infer<typeof routerStateSchema>;
export type Pin = z.infer<typeof pinSchema>;
export type Lsp = z.infer<typeof lspSchema>;
export type Policy = Pick<Lsp, keyof typeof policyShape>;
export type LspChange = z.infer<typeof lspChangeSchema>;

/** A router's own LSP is Cairn's to route only while it is delegated (RFC 8231 section 5.7). */
export function isMovable({ origin, router }: Lsp): boolean {
  return origin === 'api' || router?.delegated === true;
}

export function isRsvpTe({ request: { setup = 'rsvp-te' } }: Lsp): boolean {
  return setup === 'rsvp-te';
}

/** Segment routing reserves nothing in the routers, so they never advertise it. */
export function isAdvertised(lsp: Lsp): boolean {
  return lsp.signaled && isRsvpTe(lsp);
}

/** What it takes of one of its links. Every count of bandwidth asks here. */
export function bandwidthOn({ bandwidth, paths }: Lsp, linkId: string): number {
  if (!paths[0]?.shares) return bandwidth;
  const shareOf = ({ shares = {} }: Path): number => (Object.hasOwn(shares, linkId) ? shares[linkId]! : 0);
  return bandwidth * Math.max(...paths.map(shareOf));
}

/** The links of all its branches. */
export const branchLinksOf = ({ links, shares }: Path): string[] => (shares ? Object.keys(shares) : links);

/** Each link once: the paths of one LSP share their bandwidth. */
export function linksOf({ paths }: Pick<Lsp, 'paths'>): Iterable<string> {
  return paths.length === 1 ? branchLinksOf(paths[0]!) : new Set(paths.flatMap(branchLinksOf));
}

/** The paths that were chosen, without the ways back that follow from them. */
export function routesOf({ paths }: Pick<Lsp, 'paths'>): string[][] {
  return paths.filter(({ isReturn, isBackup }) => !isReturn && !isBackup).map(({ links }) => links);
}

/** The segment lists that a head end reports. */
export function reportedListsOf(router: Pick<RouterState, 'labels' | 'sids' | 'segmentLists'>): WeightedList[] {
  const lists = router.segmentLists ?? [{ labels: router.labels, sids: router.sids, weight: 1 }];
  return lists
    .map(({ labels, sids, weight, backup }) => ({ sids: labels ?? sids ?? [], weight, backup }))
    .filter(({ sids }) => sids.length > 0);
}

/** The same, as the traffic follows them. */
export const listsOf = (router: RouterState): WeightedList[] => router.expandedLists ?? reportedListsOf(router);

export function isOnList({ segments, compressedSids }: Path, sids: (number | string)[]): boolean {
  return (
    sameJson(
      sids,
      segments?.map(({ label, sid }) => label ?? sid),
    ) || sameJson(sids, compressedSids)
  );
}

/** What Cairn holds fixed: the links, or with `ecmp` the segments, whose branches the IGP may move. */
export function choicesOf(lsp: Lsp): GivenRoute[] {
  // A router's own lists stay as they are, though Cairn might have put them otherwise.
  const lists = lsp.origin === 'router' && lsp.router ? listsOf(lsp.router) : [];
  if (lsp.paths[0] && lists.some(({ sids }) => isOnList(lsp.paths[0]!, sids))) return [{ lists }];
  if (!lsp.request.ecmp) return routesOf(lsp);
  return lsp.paths.filter(({ isBackup }) => !isBackup).map(({ links, segments }) => segments ?? links);
}

export function policyOf({ color, preference, bindingSid }: Policy): Policy {
  return { color, preference, bindingSid };
}

export function toInput(lsp: Lsp): LspInput {
  const { request, name, holdPriority, signaled, install } = lsp;
  return { ...request, name, holdPriority, signaled, install, ...policyOf(lsp) };
}
