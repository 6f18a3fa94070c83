// A topology document as a source of facts.
import { z } from 'zod';
import { CairnError, messageOf } from '../../base/errors.js';
import { decodeText } from '../../base/text.js';
import { asAdvertised, bandwidthInputSchema, bitsPerSecond } from '../../base/units.js';
import { firstFault } from '../../base/validation.js';
import type { Warn } from '../../formats/faults.js';
import { canonicalAddress } from '../../wire/address.js';
import type { FeedOpener, LinkFact, NodeFacts } from '../../ted/facts.js';
import { linkSchema, nodeSchema } from '../../ted/model.js';
import { linkNamer } from './link-ids.js';
import { completeBandwidth } from './bandwidth.js';

const address = z
  .string()
  .refine((text) => canonicalAddress(text.trim()) !== undefined, 'not an IP address')
  .transform((text) => canonicalAddress(text.trim())!)
  .optional();
const bandwidth = bandwidthInputSchema.transform((value) => asAdvertised(bitsPerSecond(value))).pipe(z.number());
const ascending = (list: z.ZodOptional<z.ZodArray<z.ZodInt>>) =>
  list.transform((numbers) => numbers && [...new Set(numbers)].sort((a, b) => a - b)).optional();

const writtenLinkSchema = linkSchema.extend({
  id: linkSchema.shape.id.optional(),
  localAddress: address,
  remoteAddress: address,
  localIpv6Address: address,
  remoteIpv6Address: address,
  maxBandwidth: bandwidth.optional(),
  reservableBandwidth: bandwidth.optional(),
  unreservedBandwidth: z.array(bandwidth).length(8).optional(),
  residualBandwidth: bandwidth.optional(),
  availableBandwidth: bandwidth.optional(),
  utilizedBandwidth: bandwidth.optional(),
  // A server prints these. They belong to its LSPs, and go no further.
  bookedBandwidth: z.number().optional(),
  freeBandwidth: z.number().optional(),
  adminGroups: ascending(linkSchema.shape.adminGroups),
  srlgs: ascending(linkSchema.shape.srlgs),
});

/** What people may leave out, or write in their own way, of the document that Cairn prints. */
const writtenSchema = z.strictObject({
  version: z.number().optional(),
  stale: z.boolean().optional(),
  nodes: z.array(
    nodeSchema.extend({
      kind: nodeSchema.shape.kind.default('router'),
      name: z.string().trim().pipe(nodeSchema.shape.name.unwrap()).optional(),
      reachable: z.boolean().default(true),
      addresses: z.array(address.unwrap()).optional(),
    }),
  ),
  links: z.array(writtenLinkSchema),
  inactiveLinks: z.array(writtenLinkSchema).default([]),
});

/** For each TED, the node that each link of its documents leaves: one id must not name links of two nodes. */
const linkOwners = new WeakMap<FeedOpener, Map<string, string>>();

type Counts = { nodes: number; links: number };

function refuser(fileName: string): (message: string) => never {
  return (message) => {
    throw new CairnError('invalid-file', `${fileName}: ${message}`);
  };
}

export function feedDocument(ted: FeedOpener, bytes: Uint8Array, fileName: string, warn: Warn = () => {}): Counts {
  return feedParsedDocument(ted, parseJson(decodeText(bytes, fileName), refuser(fileName)), fileName, warn);
}

/** Checks a document, and gives it to the TED as a feed of its own. A fault names the file and the field. */
export function feedParsedDocument(ted: FeedOpener, json: unknown, fileName: string, warn: Warn): Counts {
  const refuse = refuser(fileName);
  const parsed = writtenSchema.safeParse(json);
  const document = parsed.success ? parsed.data : refuse(firstFault(writtenSchema, json, parsed.error).message);
  completeBandwidth(document.links, (json as { links: object[] }).links, warn);

  const facts = new Map<string, NodeFacts>();
  document.nodes.forEach((node, index) => {
    if (facts.has(node.id)) refuse(`nodes[${index}].id: "${node.id}" is used twice`);
    facts.set(node.id, { key: node.id, node, identities: [], links: [] });
  });
  const linkIds = new Set<string>();
  const owners = linkOwners.get(ted) ?? new Map<string, string>();
  linkOwners.set(ted, owners);
  const nameLink = linkNamer(ted, [...document.links, ...document.inactiveLinks]);
  for (const list of ['links', 'inactiveLinks'] as const) {
    document[list].forEach(({ id: givenId, from, reverse, protocols, ...link }, index) => {
      const field = `${list}[${index}]`;
      const id = givenId ?? nameLink({ from, ...link }, linkIds.size);
      if (linkIds.has(id)) refuse(`${field}.id: "${id}" is used twice`);
      if ((owners.get(id) ?? from) !== from) refuse(`${field}.id: "${id}" names another link in an earlier document`);
      linkIds.add(id);
      owners.set(id, from);
      const near = facts.get(from) ?? refuse(`${field}.from: "${from}" is not the id of a node`);
      const reason = list === 'links' ? link.reason : (link.reason ?? 'failed');
      if (!reason && !facts.has(link.to)) refuse(`${field}.to: "${link.to}" is not the id of a node`);
      near.links.push(Object.assign<LinkFact, Partial<LinkFact>>(link, { reason, given: { id, reverse, protocols } }));
    });
  }

  const feed = ted.openFeed({ protocol: 'document', name: `document ${fileName}` });
  for (const node of facts.values()) feed.set(node);
  feed.setStale(document.stale ?? false);
  return { nodes: facts.size, links: linkIds.size };
}

function parseJson(text: string, refuse: (message: string) => never): unknown {
  try {
    // Other programs write null for what they lack. A reviver is slow, so only such files get one.
    return JSON.parse(text, /:\s*null/.test(text) ? (_, value: unknown) => value ?? undefined : undefined);
  } catch (error) {
    const message = messageOf(error);
    // V8 gives either the position, or the ten characters before it and some after.
    const excerpt = /\.\.\."([^]+)"(\.\.\.)? is not/.exec(message)?.[1];
    const position = excerpt ? text.indexOf(excerpt) + 10 : Number(/at position (\d+)/.exec(message)?.[1]);
    const line = position >= 0 ? `line ${text.slice(0, position).split('\n').length}: ` : '';
    return refuse(`${line}not valid JSON (${message.replace(/\s+/g, ' ')})`);
  }
}
