// Other people's router output, against the values of its index and against Genie's reading of it.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asAdvertised, parseBandwidth } from '../../src/base/units.js';
import { commonPrefixLength } from '../../src/wire/address.js';
import { load } from '../show/support.js';
import { shared } from '../support/cairn.js';

const sample = (name) => shared(`imports/${name}`);
const rows = readFileSync(sample('INDEX.tsv'), 'utf8')
  .split('\n')
  .map((row) => row.split('\t'))
  .filter(([file]) => file.startsWith('show/') && !file.endsWith('.expected.json'))
  .map(([file, , , , , , , routers, facts, whole]) => ({
    file,
    routers: Number(routers),
    facts: facts.split('; '),
    whole,
  }));

/** Where the index counts otherwise than the TED does. */
const ROUTERS = {
  // Hostnames alone make no routers.
  'show/frr-isis/lab-hostname.txt': 0,
  // Twelve routers originate its LSAs, two of them external LSAs alone.
  'show/junos-ospf/genie-extensive.txt': 12,
};

const maskOf = (groups = []) => groups.reduce((mask, bit) => mask + (bit < 32 ? 2 ** bit : 0), 0);
const VALUES = {
  igp: (link) => [
    link.igpMetric ?? (link.from?.startsWith('lan-') ? 0 : undefined),
    ...(link.scopes ?? []).map(({ igpMetric }) => igpMetric),
  ],
  te: (link) => link.teMetric,
  maxBw: (link) => link.maxBandwidth,
  resvBw: (link) => link.reservableBandwidth,
  delay: (link) => link.delayUs,
  minDelay: (link) => link.minDelayUs,
  adminGroupBit: (link) => link.adminGroups,
  adminGroupMask: (link) => maskOf(link.adminGroups),
  adjSid: (link) => link.adjacencySids?.map(({ label }) => label),
  srlg: (link) => link.srlgs,
  local: (link) => link.localAddress,
  localId: (link) => link.localId,
};
const APPLICATIONS = { flex: 'flex-algo', srte: 'sr-policy' };

/** What the TED, or else the database behind it, says of "FROM>TO". */
function linksBetween({ nodes, allLinks, ted }, from, to) {
  const idsOf = (name) => {
    const address = name.replace(/^DR:/, '');
    const isIn = ({ prefix }) => commonPrefixLength(address, prefix.split('/')[0]) >= prefix.split('/')[1];
    const isNamed = (node) =>
      node.kind === 'router'
        ? [node.id, node.name, node.systemId, ...(node.addresses ?? [])].includes(name)
        : name.startsWith('DR:')
          ? node.prefixes?.some(isIn)
          : node.prefixes?.some(({ prefix }) => prefix === name);
    return [name, `lan-${address}`, ...nodes.filter(isNamed).map(({ id }) => id)];
  };
  const links = allLinks.filter(
    (link) =>
      idsOf(from).includes(link.from) && idsOf(to).some((id) => link.to === id || link.to.startsWith(`${id}-a`)),
  );
  const lspName = (name) => nodes.find((node) => node.name === name)?.systemId ?? name;
  const isNode = (id, name) => [lspName(name), `${lspName(name)}.00`].includes(id);
  const parts = [...ted.advertisements()].flatMap(({ id, advertisingRouter, body }) => [
    ...(isNode(id.slice(0, -3), from) ? [...(body.neighbors ?? []), ...(body.linkDetails ?? [])] : [])
      .filter(({ neighbor }) => isNode(neighbor, to))
      .map((entry) => ({ ...entry, ...entry.attributes, igpMetric: entry.metric })),
    ...(advertisingRouter === from ? (body.links ?? []) : []).filter(({ linkId }) => linkId === to),
  ]);
  // A LAN has no metrics of its own in the TED, and a link needs more than an SRLG or a SID.
  return links.length > 0 ? links : parts;
}

test('the index lists every sample', () => {
  const files = readdirSync(sample('show'), { recursive: true }).filter((name) =>
    /(?<!expected)\.(txt|json)$/.test(name),
  );
  expect(rows.map(({ file }) => file).sort()).toEqual(files.map((name) => `show/${name}`).sort());
});

test.each(rows)('$file', async ({ file, routers, facts, whole }) => {
  const network = await load(sample(file));
  expect(network.warnings.filter((warning) => /not understood/.test(warning))).toEqual([]);
  expect(network.nodes.filter(({ kind }) => kind === 'router')).toHaveLength(ROUTERS[file] ?? routers);
  if (whole === 'yes') expect(network.links.length).toBeGreaterThan(network.inactiveLinks.length);

  for (const fact of facts.filter((one) => one.includes('>'))) {
    const [, from, to, application, name, text] = /^(.+)>([^(]+)(?:\(.*\))?:(?:(\w+)\.)?(\w+)=(.+)$/.exec(fact);
    const links = linksBetween(network, from, to);
    expect(links, fact).not.toEqual([]);
    if (name === 'attached') continue;
    const sets = (link) =>
      link.applicationAttributes?.filter(({ applications }) => applications.includes(APPLICATIONS[application])) ?? [];
    // The index gives what is printed under a link, be it for one application alone.
    const all = links.flatMap((link) => (application ? sets(link) : [link, ...(link.applicationAttributes ?? [])]));
    const value = name === 'local' ? text : /Bw$/.test(name) ? asAdvertised(Number(text)) : Number(text);
    expect(all.flatMap(VALUES[name]), fact).toContain(value);
  }
});

const genieFiles = readdirSync(sample('show'), { recursive: true }).filter((name) => name.endsWith('.expected.json'));
const rate = (bytes) => asAdvertised(8 * bytes);
const kilobits = (kbps) => asAdvertised(1000 * kbps);
const values = (object) => Object.values(object ?? {});
const defined = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined && !Number.isNaN(value)));

/** Each object in the document, with the key under which it stands. */
function* objectsIn(value, key) {
  if (typeof value !== 'object' || value === null) return;
  yield [value, key];
  for (const [name, inner] of Object.entries(value)) yield* objectsIn(inner, name);
}

/** For each of Genie's records: the parts that one of Cairn's must have. */
function* expectations(document) {
  for (const [record, key] of objectsIn(document)) {
    if (record.ospfv2) yield* ospfExpectations(record);
    if (record['lsa-type']) yield* junosOspfExpectations(record);
    if (/^\S+\.\w\w-\w\w$/.test(key) && !/^[\d.]+-\d+$/.test(key)) yield* isisExpectations(record, key);
    if (record.static_bw)
      yield [
        'link',
        {
          teMetric: record.metric,
          maxBandwidth: parseBandwidth(record.static_bw),
          unreservedBandwidth: values(record.available_bw).map(({ bw }) => parseBandwidth(bw)),
        },
      ];
    if (record.physical_bw)
      yield [
        'link',
        {
          localAddress: record.interface_address,
          teMetric: record.te_metric,
          igpMetric: record.igp_metric,
          maxBandwidth: kilobits(record.physical_bw),
          reservableBandwidth: kilobits(record.max_reservable_bw_global),
          unreservedBandwidth: values(record.bandwidth).map((row) => kilobits(row.global_pool_reservable_bw)),
        },
      ];
    if (record.remote_node)
      yield [
        'link',
        {
          from: record.local_node.ospf_router_id,
          to: record.remote_node.ospf_router_id,
          localAddress: record.local_address,
          igpMetric: record.metric.igp,
          teMetric: record.metric.te,
          delayUs: record.metric.delay,
          maxBandwidth: rate(record.bandwidth_total),
          reservableBandwidth: rate(record.bandwidth_reservable),
          adjacencySids: Object.keys(record.adj_sid).map((label) => ({ label: +label })),
        },
      ];
  }
}

function* ospfExpectations({ adv_router, ospfv2: { header, body } }) {
  const of = (parts) => [
    'lsa',
    {
      advertisingRouter: adv_router,
      sequence: parseInt(header.seq_num, 16),
      checksum: Number(header.checksum),
      ...parts,
    },
  ];
  const { router, network, opaque = {} } = body;
  const some = (...items) => expect.arrayContaining(items.map((item) => expect.objectContaining(defined(item))));
  yield of({});
  if (router)
    yield of({
      body: {
        links: some(
          ...values(router.links).map((link) => ({
            linkId: link.link_id,
            linkData: link.link_data,
            metric: link.topologies[0].metric,
          })),
        ),
      },
    });
  if (network)
    yield of({
      body: {
        mask: network.network_mask,
        attachedRouters: expect.arrayContaining(Object.keys(network.attached_routers)),
      },
    });
  for (const link of values(opaque.link_tlvs)) {
    const unreservedBandwidth =
      link.unreserved_bandwidths && values(link.unreserved_bandwidths).map((one) => rate(one.unreserved_bandwidth));
    yield of({
      body: {
        links: some({
          linkType: link.link_type,
          linkId: link.link_id,
          teMetric: link.te_metric,
          maxBandwidth: rate(link.max_bandwidth),
          reservableBandwidth: rate(link.max_reservable_bandwidth),
          unreservedBandwidth,
        }),
      },
    });
  }
  for (const range of values(opaque.sid_range_tlvs))
    yield of({ body: { srgb: [{ size: range.range_size, start: range.sub_tlvs[1].label }] } });
  for (const range of values(opaque.local_block_tlvs))
    yield of({ body: { srlb: [{ size: range.range_size, start: range.sub_tlvs[1].label }] } });
  for (const { prefix, range_size, sub_tlvs } of values(opaque.extended_prefix_tlvs))
    yield of({
      body: {
        [range_size ? 'ranges' : 'prefixes']: some({
          prefix,
          sids: sub_tlvs && some(...values(sub_tlvs).map(({ sid }) => ({ index: sid }))),
        }),
      },
    });
  for (const { link_id, link_data, sub_tlvs } of values(opaque.extended_link_tlvs))
    yield of({
      body: {
        links: some({
          linkId: link_id,
          linkData: link_data,
          adjacencySids: some(...values(sub_tlvs).flatMap(({ label }) => (label ? { label } : []))),
        }),
      },
    });
}

function* junosOspfExpectations(record) {
  const header = { advertisingRouter: record['advertising-router'], sequence: Number(record['sequence-number']) };
  const links = record['ospf-router-lsa']?.['ospf-link']?.map((link) => ({
    linkId: link['link-id'],
    linkData: link['link-data'],
    metric: +link.metric,
  }));
  const external = record['ospf-external-lsa']?.['ospf-external-lsa-topology'];
  yield [
    'lsa',
    {
      ...header,
      body: defined({
        links: links && expect.arrayContaining(links.map((link) => expect.objectContaining(link))),
        route: external && { metric: +external['ospf-topology-metric'], externalType: +external['type-value'] },
      }),
    },
  ];
}

function* isisExpectations(record, id) {
  const { lsp_sequence_num, sequence, lsp } = record;
  const of = (body) => ['lsa', { id, sequence: Number(lsp_sequence_num ?? sequence ?? lsp.seq_num), body }];
  const one = (item) => expect.arrayContaining([expect.objectContaining(defined(item))]);
  yield of(
    defined({
      hostname: record.hostname,
      teRouterId: record.router_id,
      overloaded: (record.overload_bit ?? lsp.overload_bit) === 1,
    }),
  );
  for (const [neighbor, entries] of Object.entries(record.extended_is_neighbor ?? {})) {
    for (const entry of [entries].flat()) {
      const attributes = expect.objectContaining(
        defined({ teMetric: entry.admin_weight, reservableBandwidth: kilobits(entry.reservable_global_pool_bw) }),
      );
      const adjacencySids =
        entry.adjacency_sid &&
        Object.keys(entry.adjacency_sid).map((label) => expect.objectContaining({ label: +label }));
      // Genie leaves a name as it was cut.
      const name = expect.stringMatching(neighbor.length === 17 ? `^${neighbor.slice(0, 14)}` : `^${neighbor}$`);
      yield of({
        neighbors: one({
          neighbor: name,
          metric: entry.metric,
          localId: entry.local_interface_id,
          attributes,
          adjacencySids: adjacencySids && expect.arrayContaining(adjacencySids),
        }),
      });
    }
  }
  const prefixes = {
    ...record.extended_ipv4_reachability,
    ...record.ipv4_internal_reachability,
    ...record.extended_ip,
  };
  for (const [prefix, entries] of Object.entries(prefixes)) {
    for (const { metric, prefix_sid_index: sids } of [entries].flat())
      yield of({
        prefixes: one({
          prefix,
          metric,
          sids:
            sids &&
            expect.arrayContaining(Object.keys(sids).map((index) => expect.objectContaining({ index: +index }))),
        }),
      });
  }
}

function fits(actual, wanted) {
  try {
    expect(actual).toMatchObject(wanted);
    return true;
  } catch {
    return false;
  }
}

test.each(genieFiles)('Genie reads %s alike', async (name) => {
  const { ted, allLinks } = await load(sample(`show/${name.replace('.expected.json', '.txt')}`));
  const records = { lsa: [...ted.advertisements()], link: allLinks };
  const wanted = [...expectations(JSON.parse(readFileSync(sample(`show/${name}`), 'utf8')))];
  expect(wanted.length).toBeGreaterThan(0);
  const isCandidate = (record, { id, sequence }) => record.sequence === sequence && (!id || record.id === id);
  expect(
    wanted.filter(
      ([kind, parts]) => !records[kind].some((record) => isCandidate(record, parts) && fits(record, parts)),
    ),
  ).toEqual([]);
});
