// REPETITA's topologies and demands (Gay, Schaus and Vissicchio, 2017). Nodes are known by their position in the list,
// each edge is one direction, bandwidth is in kbit/s and delay in µs.
import { forEachLine } from '../decode.js';
import { faultAt, quoted } from '../faults.js';
import { amountIn, type GraphParser } from './graph.js';

const COLUMNS: Record<string, string[]> = {
  NODES: ['label', 'x', 'y'],
  EDGES: ['label', 'src', 'dest', 'weight', 'bw', 'delay'],
  DEMANDS: ['label', 'src', 'dest', 'bw'],
};

export const parseRepetita: GraphParser = async (bytes, graph, warn) => {
  let section: { name: string; line: number; promised: number; found: number } | undefined;
  const checkCount = (): void => {
    if (!section || section.found === section.promised) return;
    throw faultAt(section.line, `${section.name} promises ${section.promised} rows, and has ${section.found}`);
  };
  await forEachLine(bytes, warn, (text, line) => {
    const fields = text.split(/\s+/);
    const [label, first, second, third, fourth, fifth] = fields as [string, ...string[]];
    if (fields.length === 2 && Object.hasOwn(COLUMNS, label.toUpperCase())) {
      checkCount();
      section = { name: label.toUpperCase(), line, promised: Number(first), found: 0 };
      return;
    }
    if (!section || label.startsWith('#')) return;
    const columns = COLUMNS[section.name]!.join(' ');
    if (fields.join(' ').toLowerCase() === columns) return;
    if (fields.length !== COLUMNS[section.name]!.length)
      throw faultAt(line, `expected "${columns}", but found ${quoted(text)}`);
    const [place, index] = [`line ${line}`, section.found++];
    if (section.name === 'NODES') {
      graph.addNode({ place, id: index, attributes: { label, x: first, y: second } });
    } else if (section.name === 'EDGES') {
      const attributes = { id: label, weight: third, 'bw (kbps)': fourth, 'delay (us)': fifth };
      graph.addEdge({ place, source: first, target: second, directed: true, attributes });
    } else {
      graph.addDemand({
        place,
        name: label,
        source: first,
        target: second,
        bandwidth: 1e3 * amountIn(third, 'bw', place),
      });
    }
  });
  checkCount();
};
