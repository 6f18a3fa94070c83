// SNDlib's native format (Orlowski, Wessäly, Pióro and Tomaszewski, 2010), and what it shares with the XML one.
import { forEachLine } from '../decode.js';
import { faultAt, quoted, type Warn } from '../faults.js';
import { amountIn, type Graph, type GraphParser } from './graph.js';

const UNITS: Record<string, number> = { BITPERSEC: 1, KBITPERSEC: 1e3, MBITPERSEC: 1e6, GBITPERSEC: 1e9 };

type Text = string | undefined;

export class SndlibNetwork {
  private bitsPerUnit: number | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly warn: Warn,
  ) {}

  setUnit(name: string): void {
    if (Object.hasOwn(UNITS, name.toUpperCase())) this.bitsPerUnit = UNITS[name.toUpperCase()];
  }

  /** Only what is installed counts, and not the modules that could be bought. */
  addLink(place: string, id: Text, source: Text, target: Text, installed: Text, routingCost: Text): void {
    const capacity = this.bitsPerSecond(installed ?? '0', 'capacity', place) || undefined;
    const weight = amountIn(routingCost ?? 0, 'routing cost', place) || undefined;
    this.graph.addEdge({
      place,
      source,
      target,
      directed: false,
      attributes: { id, 'capacity (bps)': capacity, weight },
    });
  }

  addDemand(place: string, name: Text, source: Text, target: Text, value: Text, longestPath: Text): void {
    const isLimited = longestPath !== undefined && longestPath.toUpperCase() !== 'UNLIMITED';
    const maxHops = isLimited ? amountIn(longestPath, 'path length', place) : undefined;
    this.graph.addDemand({
      place,
      name,
      source,
      target,
      bandwidth: this.bitsPerSecond(value, 'demand', place),
      maxHops,
    });
  }

  private bitsPerSecond(value: Text, what: string, place: string): number {
    const amount = amountIn(value, what, place);
    if (amount === 0) return 0;
    if (this.bitsPerUnit === undefined)
      this.warn('capacities and demands have no unit that Cairn knows; assumed Mbit/s');
    return Math.round(amount * (this.bitsPerUnit ??= 1e6));
  }
}

export const parseSndlib: GraphParser = async (bytes, graph, warn) => {
  const network = new SndlibNetwork(graph, warn);
  let section: { name: string; line: number } | undefined;
  let depth = 0;
  await forEachLine(bytes, warn, (text, line) => {
    if (/^[#?]/.test(text)) return;
    const place = `line ${line}`;
    const [id, ...fields] = text
      .replace(/#.*/, '')
      .split(/[\s()=]+/)
      .filter(Boolean);
    const [first, second, third, fourth, fifth] = fields;
    if (!section) {
      if (!/^\w+\s*\(\s*\)?$/.test(text))
        throw faultAt(line, `expected a section such as "NODES (", but found ${quoted(text)}`);
      if (text.endsWith('(')) [section, depth] = [{ name: id!.toUpperCase(), line }, 1];
    } else if (id === undefined) {
      if (text.startsWith(')') && --depth === 0) section = undefined;
    } else if (section.name === 'META') {
      if (id === 'unit') network.setUnit(first ?? '');
    } else if (section.name === 'NODES') graph.addNode({ place, id, attributes: { x: first, y: second } });
    else if (section.name === 'LINKS') network.addLink(place, id, first, second, third ?? '', fifth);
    else if (section.name === 'DEMANDS') network.addDemand(place, id, first, second, fourth, fifth);
    else if (text.endsWith('(')) depth++;
  });
  if (section) throw faultAt(section.line, `the section ${section.name} is not closed; is the file cut short?`);
};
