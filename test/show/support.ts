import { captureConsumers } from '../../src/feeds/files/consumers.js';
import { loadFile } from '../../src/feeds/files/load.js';
import { topologySchema } from '../../src/ted/model.js';
import { Ted } from '../../src/ted/ted.js';

/** Loads paths, or `{ text }`, as `--load` does. The topology is checked against its schema. */
export async function load(...files) {
  const ted = new Ted();
  const consumers = captureConsumers(ted);
  const [formats, warnings] = [[], []];
  const log = { info() {}, warn: (_, message) => warnings.push(message.replace(/^\S+: /, '')) };
  for (const file of files) {
    const input = typeof file === 'string' ? file : { name: 'paste', content: Buffer.from(file.text) };
    formats.push((await loadFile(input, { ted, consumers, log, isFollowedByFile: file !== files.at(-1) })).format);
  }
  const snapshot = ted.snapshot();
  const topology = topologySchema.parse(JSON.parse(JSON.stringify(snapshot.toTopology())));
  return { ...topology, ted, snapshot, formats, warnings, allLinks: [...topology.links, ...topology.inactiveLinks] };
}

export const paste = (...texts) => load(...texts.map((text) => ({ text })));

export const TE_FIELDS =
  `teMetric maxBandwidth reservableBandwidth unreservedBandwidth residualBandwidth availableBandwidth
  utilizedBandwidth adminGroups srlgs delayUs minDelayUs maxDelayUs jitterUs lossPercent`.split(/\s+/);

/** FRR's text has six digits of a bandwidth, in bytes, and of the loss. */
const asPrinted = (field, value) =>
  /Bandwidth|loss/.test(field) && value ? [value].flat().map((bits) => (bits / 8).toPrecision(5)) : value;

/** A router's links with these fields, in an order of their own. A LAN goes by its members, whatever its id. */
export function linksOf({ nodes, links }, fields) {
  const lans = new Set(nodes.filter(({ kind }) => kind === 'network').map(({ id }) => id));
  const farEnd = (id) =>
    lans.has(id) ? `LAN of ${links.flatMap(({ from, to }) => (from === id ? to : [])).sort()}` : id;
  return links
    .filter(({ from }) => !lans.has(from))
    .map((link) => ({
      from: link.from,
      to: farEnd(link.to),
      ...Object.fromEntries(fields.map((field) => [field, asPrinted(field, link[field])])),
    }))
    .sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
}
