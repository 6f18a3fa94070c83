// The TE topology model (RFC 8345, RFC 8795) in the JSON encoding of RFC 7951: the reverse of export/ietf-te.ts.
import { z } from 'zod';
import { parseOrRefuse } from '../../base/validation.js';
import { PROTECTION_IDENTITIES, SWITCHING_IDENTITIES } from '../../export/ietf-te.js';
import { parseJsonText, wholeText } from '../../formats/decode.js';
import { listed, type Warn } from '../../formats/faults.js';
import { ENCODINGS, PROTECTION_TYPES } from '../../ted/model.js';
import type { Reading } from './graphs/graph.js';

const listOf = <T extends z.ZodType>(item: T) => z.array(item).default([]);
const count = z.coerce.number().int().nonnegative();

/** Bytes a second, as an integer or as a hexadecimal float such as 0x1.2a05f2p+30 (RFC 8776 section 4). */
const bytesPerSecond = z.coerce
  .string()
  .transform((text) => {
    const [, whole, fraction = '', exponent] = /^0x([\da-f]+)\.?([\da-f]*)p\+?(\d*)$/i.exec(text) ?? [];
    return (
      8 * (whole ? (parseInt(whole + fraction, 16) / 16 ** fraction.length) * 2 ** Number(exponent) : Number(text))
    );
  })
  .pipe(z.number('expected bytes a second').nonnegative());
const bandwidth = { 'te-bandwidth': z.object({ generic: bytesPerSecond.optional() }).optional() };
const byPriority = listOf(z.object({ priority: count, ...bandwidth }));

const nodeSchema = z.object({
  'node-id': z.string(),
  'te-node-id': z.string().optional(),
  'termination-point': listOf(z.object({ 'tp-id': z.string(), 'te-tp-id': z.union([z.string(), count]).optional() })),
  te: z
    .object({
      'te-node-attributes': z
        .object({ name: z.string().optional(), 'signaling-address': listOf(z.string()) })
        .prefault({}),
      'oper-status': z.string().optional(),
      geolocation: z.object({ latitude: z.coerce.number(), longitude: z.coerce.number() }).optional().catch(undefined),
    })
    .prefault({}),
});

const attributesSchema = z.object({
  'administrative-group': z.string().max(1024).optional(),
  'interface-switching-capability': listOf(
    z.object({ 'switching-capability': z.string(), encoding: z.string(), 'max-lsp-bandwidth': byPriority }),
  ),
  'link-protection-type': z.string().optional(),
  'max-link-bandwidth': z.object(bandwidth).optional(),
  'max-resv-link-bandwidth': z.object(bandwidth).optional(),
  'unreserved-bandwidth': byPriority,
  'te-default-metric': count.optional(),
  'te-delay-metric': count.optional(),
  'te-igp-metric': count.optional(),
  'te-srlgs': z.object({ value: z.array(count).optional() }).optional(),
});

const linkSchema = z.object({
  'link-id': z.string(),
  source: z.object({ 'source-node': z.string(), 'source-tp': z.string().optional() }),
  destination: z.object({ 'dest-node': z.string(), 'dest-tp': z.string().optional() }),
  te: z
    .object({ 'te-link-attributes': attributesSchema.prefault({}), 'oper-status': z.string().optional() })
    .prefault({}),
});

const networkSchema = z.object({ 'network-id': z.string(), node: listOf(nodeSchema), link: listOf(linkSchema) });
const networksSchema = z.object({ network: z.array(networkSchema).min(1) });

/** A member's name has its module in front only where that changes (RFC 7951 section 4). */
function withoutModules(_name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name.slice(name.indexOf(':') + 1), member]));
}

export async function readIetfTe(bytes: Uint8Array, warn: Warn): Promise<Reading> {
  const json = parseJsonText(await wholeText(bytes, warn), withoutModules) as Record<string, unknown>;
  return { format: 'IETF TE topology', document: documentOf(json, warn) };
}

function documentOf(json: Record<string, unknown>, warn: Warn): object {
  const { networks = json } = (json.data ?? json) as Record<string, unknown>;
  const [network, ...others] = parseOrRefuse(networksSchema, networks, 'invalid-file').network.sort(
    (a, b) => b.link.length - a.link.length,
  );
  const { node: nodes, link: links, 'network-id': networkId } = network!;
  if (others.length > 0)
    warn(`read the network "${networkId}", and not ${listed(others.map((other) => other['network-id']))}`);

  const pointKey = (node: string, point?: string): string => `${node}\n${point}`;
  const points = new Map(
    nodes.flatMap((node) =>
      node['termination-point'].map((point) => [pointKey(node['node-id'], point['tp-id']), point['te-tp-id']]),
    ),
  );
  const leaving = new Map(
    links.map(({ source, 'link-id': id }) => [pointKey(source['source-node'], source['source-tp']), id]),
  );
  // The model has no LANs. One shows as a node without a TE ID, whose links alone have no metric.
  const metered = links.filter(
    ({ te: { 'te-link-attributes': given } }) => (given['te-default-metric'] ?? given['te-igp-metric']) !== undefined,
  );
  const meteredFrom = new Set(metered.map(({ source }) => source['source-node']));
  const meteredTo = new Set(metered.map(({ destination }) => destination['dest-node']));
  const sources = new Set(links.map(({ source }) => source['source-node']));

  return {
    nodes: nodes.map(({ 'node-id': id, 'te-node-id': teId, te }) => {
      const { name, 'signaling-address': signaling } = te['te-node-attributes'];
      const addresses =
        teId === undefined || teId === id || signaling.includes(teId) ? signaling : [teId, ...signaling];
      const isLan = teId === undefined && sources.has(id) && meteredTo.has(id) && !meteredFrom.has(id);
      return {
        id,
        kind: isLan ? 'network' : 'router',
        name,
        addresses: nonEmpty(addresses),
        reachable: te['oper-status'] !== 'down',
        position: te.geolocation,
      };
    }),
    links: links.map(({ 'link-id': id, source, destination, te }) => {
      const [from, to] = [source['source-node'], destination['dest-node']];
      const farKey = pointKey(to, destination['dest-tp']);
      const [near, far] = [points.get(pointKey(from, source['source-tp'])), points.get(farKey)];
      return {
        id,
        from,
        to,
        reverse: destination['dest-tp'] === undefined ? undefined : leaving.get(farKey),
        [typeof near === 'number' ? 'localId' : 'localAddress']: near,
        [typeof far === 'number' ? 'remoteId' : 'remoteAddress']: far,
        ...attributesOf(te['te-link-attributes']),
        shuttingDown: te['oper-status'] === 'preparing-maintenance' || undefined,
        reason: te['oper-status'] === 'down' || te['oper-status'] === 'maintenance' ? 'failed' : undefined,
      };
    }),
  };
}

function attributesOf(attributes: z.infer<typeof attributesSchema>): object {
  const identity = (text = '', prefix: string): string => text.slice(text.indexOf(':') + 1).replace(prefix, '');
  const protection =
    PROTECTION_TYPES[PROTECTION_IDENTITIES.indexOf(identity(attributes['link-protection-type'], 'link-protection-'))];
  const capabilities = attributes['interface-switching-capability'].flatMap((capability) => {
    const type = Object.keys(SWITCHING_IDENTITIES).find(
      (name) => SWITCHING_IDENTITIES[name] === identity(capability['switching-capability'], 'switching-'),
    );
    const encoding = ENCODINGS.find((name) => name === identity(capability.encoding, 'lsp-encoding-'));
    const maxLspBandwidth = eightOf(capability['max-lsp-bandwidth']);
    return type && encoding && maxLspBandwidth ? [{ type, encoding, maxLspBandwidth }] : [];
  });
  const groups = attributes['administrative-group'];
  return {
    igpMetric: attributes['te-igp-metric'],
    teMetric: attributes['te-default-metric'],
    delayUs: attributes['te-delay-metric'],
    maxBandwidth: attributes['max-link-bandwidth']?.['te-bandwidth']?.generic,
    reservableBandwidth: attributes['max-resv-link-bandwidth']?.['te-bandwidth']?.generic,
    unreservedBandwidth: eightOf(attributes['unreserved-bandwidth']),
    adminGroups: groups === undefined ? undefined : groupsIn(groups),
    srlgs: attributes['te-srlgs']?.value,
    protection: protection && [protection],
    switchingCapabilities: nonEmpty(capabilities),
  };
}

/** A priority that is not listed has what the next weaker one has, which is the least that it can have. */
function eightOf(list: z.infer<typeof byPriority>): number[] | undefined {
  const known = list
    .filter((entry) => entry['te-bandwidth']?.generic !== undefined)
    .sort((a, b) => a.priority - b.priority);
  const at = (priority: number): number =>
    known.find((entry) => entry.priority >= priority)?.['te-bandwidth']!.generic ?? 0;
  return known.length > 0 ? Array.from({ length: 8 }, (_, priority) => at(priority)) : undefined;
}

/** Words of 32 groups, with the first in the lowest bit (RFC 7308 section 2.2). Leading zeros may be left out. */
function groupsIn(hexString: string): number[] {
  const digits = hexString.replaceAll(':', '');
  const words = digits.padStart(8 * Math.ceil(digits.length / 8), '0').match(/.{8}/g) ?? [];
  return words.flatMap((word, index) =>
    [...Array(32).keys()].filter((bit) => (parseInt(word, 16) >>> bit) & 1).map((bit) => 32 * index + bit),
  );
}

const nonEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);
