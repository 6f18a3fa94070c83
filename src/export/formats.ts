import type { Topology } from '../ted/model.js';
import { writeDot, writeGexf, writeGraphology } from './graphs.js';
import { writeIetfTe } from './ietf-te.js';
import { jsonPieces, LazyList } from './json.js';

export const EXPORT_FORMATS = ['json', 'ietf-te', 'graphology', 'gexf', 'dot'] as const;

interface Exporter {
  mediaType: string;
  write: (topology: Topology) => Iterable<string>;
}

function writeDocument({ nodes, links, inactiveLinks, ...head }: Topology): Iterable<string> {
  return jsonPieces({
    ...head,
    nodes: new LazyList(nodes),
    links: new LazyList(links),
    inactiveLinks: new LazyList(inactiveLinks),
  });
}

export const EXPORTERS: Record<(typeof EXPORT_FORMATS)[number], Exporter> = {
  json: { mediaType: 'application/json', write: writeDocument },
  'ietf-te': { mediaType: 'application/yang-data+json', write: writeIetfTe },
  graphology: { mediaType: 'application/json', write: writeGraphology },
  gexf: { mediaType: 'application/gexf+xml', write: writeGexf },
  dot: { mediaType: 'text/vnd.graphviz', write: writeDot },
};
