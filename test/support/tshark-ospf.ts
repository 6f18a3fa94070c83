// Holds our decoding of every LSA in a capture against tshark's.
import { execFileSync } from 'node:child_process';
import { decodeLsaBody } from '../../src/feeds/ospf/lsa/codec.js';
import { readLsaHeader } from '../../src/feeds/ospf/lsa/header.js';
import { lsasIn } from '../ospf/lsa/support.js';

const SWITCHING = { 'psc-1': 1, 'psc-2': 2, 'psc-3': 3, 'psc-4': 4, l2sc: 51, tdm: 100, lsc: 150, fsc: 200 };
const ENCODING = {
  packet: 1,
  ethernet: 2,
  pdh: 3,
  sdh: 5,
  'digital-wrapper': 7,
  lambda: 8,
  fiber: 9,
  'fiber-channel': 11,
};
const bytes = (bits) => (bits === undefined ? [] : bits / 8);
const descriptors = (read) => (link) => link.switchingCapabilities?.flatMap((descriptor) => read(descriptor) ?? []);

const FIELDS = {
  'ospf.mpls.linkid': (link) => link.linkId,
  'ospf.mpls.local_addr': (link) => link.localAddresses,
  'ospf.mpls.remote_addr': (link) => link.remoteAddresses,
  'ospf.mpls.te_metric': (link) => link.teMetric,
  'ospf.mpls.linkcolor': (link) => link.adminGroups?.reduce((mask, bit) => mask + (bit < 32 ? 2 ** bit : 0), 0),
  'ospf.mpls.link_max_bw': (link) => [link.maxBandwidth, link.reservableBandwidth].flatMap(bytes),
  'ospf.mpls.pri': (link) =>
    [link.unreservedBandwidth ?? [], descriptors((each) => each.maxLspBandwidth)(link) ?? []].flat().flatMap(bytes),
  'ospf.mpls.local_id': (link) => link.identifiers?.local,
  'ospf.mpls.remote_id': (link) => link.identifiers?.remote,
  'ospf.mpls.switching_type': descriptors(({ type }) => SWITCHING[type] ?? type),
  'ospf.mpls.encoding': descriptors(({ encoding }) => ENCODING[encoding] ?? encoding),
  'ospf.mpls.minimum_lsp_bandwidth': descriptors(({ minLspBandwidth }) => bytes(minLspBandwidth)),
  'ospf.mpls.interface_mtu': descriptors(({ mtu }) => mtu),
  'ospf.mpls.shared_risk_link_group': (link) => link.srlgs,
  'ospf.tlv.unidirectional_link_delay': (link) => link.delayUs,
  'ospf.tlv.unidirectional_link_delay_min': (link) => link.minDelayUs,
  'ospf.tlv.unidirectional_link_delay_max': (link) => link.maxDelayUs,
  'ospf.tlv.unidirectional_delay_variation': (link) => link.jitterUs,
};

/** tshark prints floats to six digits. */
const comparable = (values, isFloat) =>
  values.map((value) => (Number.isNaN(+value) ? value : isFloat ? (+value).toPrecision(6) : `${+value}`)).sort();

/** For each field, every value in the file: `{ ours, tshark }`. */
export async function teValuesOf(file) {
  const names = Object.keys(FIELDS);
  const output = execFileSync(
    'tshark',
    ['-r', file, '-Y', 'ospf.msg == 4', '-T', 'fields', ...names.flatMap((name) => ['-e', name])],
    { encoding: 'utf8', stdio: 'pipe' },
  );
  const rows = output.split('\n').map((line) => line.split('\t'));
  const links = (await lsasIn(file)).flatMap(({ instance, lsa }) => {
    const body = decodeLsaBody(instance, readLsaHeader(lsa, instance.version), lsa);
    // tshark shows application-specific attributes in the same fields, and does not read inter-AS LSAs.
    return body.kind === 'te' ? (body.links ?? []) : (body.links ?? []).flatMap((link) => link.applications ?? []);
  });
  const byField = (valuesOf) =>
    Object.fromEntries(
      names.map((name, column) => [name, comparable(valuesOf(name, column), /bw|pri|bandwidth/.test(name))]),
    );
  return {
    ours: byField((name) => links.flatMap((link) => FIELDS[name](link) ?? [])),
    tshark: byField((_, column) => rows.flatMap((row) => (row[column] ? row[column].split(',') : []))),
  };
}
