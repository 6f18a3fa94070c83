import { descendants, readXmlFile, textIn } from '../xml.js';
import type { GraphParser } from './graph.js';
import { SndlibNetwork } from './sndlib.js';

export const parseSndlibXml: GraphParser = (bytes, graph, warn) => {
  const network = new SndlibNetwork(graph, warn);
  return readXmlFile(bytes, warn, {
    unit: ({ text }) => network.setUnit(text.trim()),
    node(node) {
      const isDrawing = node.parent?.attributes.coordinatesType === 'pixel';
      const attributes = isDrawing ? {} : { x: textIn(node, 'x'), y: textIn(node, 'y') };
      graph.addNode({ place: `line ${node.line}`, id: node.attributes.id, attributes });
    },
    link(link) {
      const [installed] = descendants(link, 'preInstalledModule');
      const [source, target, cost] = ['source', 'target', 'routingCost'].map((name) => textIn(link, name));
      network.addLink(
        `line ${link.line}`,
        link.attributes.id,
        source,
        target,
        installed && textIn(installed, 'capacity'),
        cost,
      );
    },
    demand(demand) {
      const [source, target, value, longest] = ['source', 'target', 'demandValue', 'maxPathLength'].map((name) =>
        textIn(demand, name),
      );
      network.addDemand(`line ${demand.line}`, demand.attributes.id, source, target, value, longest);
    },
  });
};
