import type { GraphParser } from './graph.js';

export interface GraphFormat {
  name: string;
  /** The start of a file's text must show them all. */
  signs: RegExp[];
  carriesDemands?: boolean;
  load(): Promise<GraphParser>;
}

const [XML, JSON_OBJECT] = [/^\s*</, /^\s*\{/];

export const GRAPH_FORMATS: GraphFormat[] = [
  {
    name: 'GraphML',
    signs: [XML, /<(\w+:)?graphml[\s>]/],
    load: async () => (await import('./graphml.js')).parseGraphml,
  },
  { name: 'GEXF', signs: [XML, /<gexf[\s>]/], load: async () => (await import('./gexf.js')).parseGexf },
  {
    name: 'SNDlib XML',
    signs: [XML, /sndlib\.zib\.de|<networkStructure/],
    carriesDemands: true,
    load: async () => (await import('./sndlib-xml.js')).parseSndlibXml,
  },
  {
    name: 'node-link JSON',
    signs: [
      JSON_OBJECT,
      /"(multigraph|allowSelfLoops)"\s*:|"source"\s*:[^{}]{1,999}"target"\s*:/,
      /"(multigraph|nodes)"\s*:/,
    ],
    carriesDemands: true,
    load: async () => (await import('./node-link.js')).parseNodeLink,
  },
  {
    name: 'SNDlib',
    signs: [/^(\?SNDlib native format|(NODES|DEMANDS) ?\( ?$)/m],
    carriesDemands: true,
    load: async () => (await import('./sndlib.js')).parseSndlib,
  },
  {
    name: 'REPETITA',
    signs: [/^(NODES|DEMANDS)[ \t]+\d+\s+label\s/im],
    carriesDemands: true,
    load: async () => (await import('./repetita.js')).parseRepetita,
  },
  // A DOT file may hold "graph [" too, so it comes before GML.
  {
    name: 'DOT',
    signs: [/^[ \t]{0,99}(strict )?(di)?graph(\s{1,9}("[^"\n]{0,999}"|\w+))?\s{0,99}\{/im],
    load: async () => (await import('./dot.js')).parseDot,
  },
  { name: 'GML', signs: [/^[ \t]{0,99}graph\s{0,99}\[/im], load: async () => (await import('./gml.js')).parseGml },
];

export const showsSigns = ({ signs }: GraphFormat, sample: string): boolean => signs.every((sign) => sign.test(sample));
