// GEXF, as Gephi, networkx and Cairn write it.
import { descendants, readXmlFile, textIn, type XmlElement } from '../xml.js';
import type { GraphParser } from './graph.js';

export const parseGexf: GraphParser = (bytes, graph, warn) => {
  const declared = () => ({
    titles: new Map<string | undefined, string>(),
    defaults: new Map<string, string | undefined>(),
  });
  const classes = { node: declared(), edge: declared() };

  function attributesOf(element: XmlElement, kind: keyof typeof classes): Record<string, unknown> {
    const values = new Map(classes[kind].defaults);
    for (const { attributes } of descendants(element, 'attvalue')) {
      values.set(classes[kind].titles.get(attributes.for) ?? attributes.for ?? '', attributes.value);
    }
    return Object.fromEntries(values);
  }

  return readXmlFile(bytes, warn, {
    attribute(element) {
      const { titles, defaults } = classes[element.parent?.attributes.class === 'edge' ? 'edge' : 'node'];
      const { id, title = id ?? '' } = element.attributes;
      const value = textIn(element, 'default');
      titles.set(id, title);
      if (value) defaults.set(title, value);
    },
    node(element) {
      const { id, label } = element.attributes;
      graph.addNode({ place: `line ${element.line}`, id, attributes: { label, ...attributesOf(element, 'node') } });
    },
    edge(element) {
      const {
        id,
        source,
        target,
        weight,
        type = element.parent?.parent?.attributes.defaultedgetype,
      } = element.attributes;
      const attributes = { id, weight, ...attributesOf(element, 'edge') };
      graph.addEdge({ place: `line ${element.line}`, source, target, directed: type === 'directed', attributes });
    },
  });
};
