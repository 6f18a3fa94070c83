// GraphML, as the Topology Zoo, networkx, igraph and yEd write it.
import { faultAt } from '../faults.js';
import { readXmlFile, textIn, type XmlElement } from '../xml.js';
import type { GraphParser } from './graph.js';

export const parseGraphml: GraphParser = (bytes, graph, warn) => {
  const names = new Map<string | undefined, string>();
  const defaults = { node: new Map<string, string>(), edge: new Map<string, string>() };

  function attributesOf({ children }: XmlElement, kind: keyof typeof defaults): Record<string, unknown> {
    const values = new Map(defaults[kind]);
    for (const data of children.filter(({ name }) => name === 'data')) {
      // yEd keeps a node's name inside its drawing.
      const drawnLabel = textIn(data, 'NodeLabel');
      if (drawnLabel) values.set('label', drawnLabel);
      else if (data.children.length === 0)
        values.set(names.get(data.attributes.key) ?? data.attributes.key ?? '', data.text.trim());
    }
    return Object.fromEntries(values);
  }

  return readXmlFile(bytes, warn, {
    key(element) {
      const { id, for: domain = 'all', 'attr.name': name = id ?? '' } = element.attributes;
      names.set(id, name);
      const value = textIn(element, 'default');
      for (const kind of ['node', 'edge'] as const)
        if (value && [kind, 'all'].includes(domain)) defaults[kind].set(name, value);
    },
    node(element) {
      // A group of nodes is no router.
      if (element.children.some(({ name }) => name === 'graph')) return;
      graph.addNode({
        place: `line ${element.line}`,
        id: element.attributes.id,
        attributes: attributesOf(element, 'node'),
      });
    },
    edge(element) {
      const { id, source, target, directed } = element.attributes;
      graph.addEdge({
        place: `line ${element.line}`,
        source,
        target,
        directed: directed ? ['true', '1'].includes(directed) : element.parent?.attributes.edgedefault === 'directed',
        attributes: { id, ...attributesOf(element, 'edge') },
      });
    },
    hyperedge({ line }) {
      throw faultAt(line, 'a hyperedge is not read; draw a LAN as a node whose kind is "network"');
    },
  });
};
