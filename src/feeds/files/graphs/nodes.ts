import { faultAt, quoted, type Warn } from '../../../formats/faults.js';
import type { GraphNode } from '../../../formats/graphs/graph.js';
import type { NumberReader } from '../../../formats/tables/numbers.js';
import type { Node, Position } from '../../../ted/model.js';
import { canonicalAddress } from '../../../wire/address.js';
import { findColumns, NODE_TITLES } from './attributes.js';
import { asWritten, titlesIn, Values } from './values.js';

type NodeValues = Values<keyof typeof NODE_TITLES>;

/** The nodes of a topology document. */
export function nodesOf(nodes: GraphNode[], numbers: NumberReader, warn: Warn): Partial<Node>[] {
  const titles = titlesIn(nodes);
  const values: NodeValues = new Values(findColumns(NODE_TITLES, titles), numbers);
  values.sayWhatIsUnread(titles, 'routers', warn);
  const positions = positionsOf(nodes, values, warn);
  const ids = new Set<string>();
  return nodes.map((node, index) => {
    const { id, place } = node;
    if (ids.has(id)) throw faultAt(place, `${quoted(id)} is listed twice`);
    ids.add(id);
    // Not `values.text`, to which a router named NA would be no name.
    const name = asWritten(node.attributes[values.columns.name?.title ?? '']).trim();
    const address = values.address(node, 'address');
    const isLan = /^(network|lan)$/i.test(values.text(node, 'kind') ?? '');
    // An id that is a word serves as the name too, since only names are matched in any letter case.
    const idAsName = !isLan && /\p{L}/u.test(id) && !canonicalAddress(id) ? id : undefined;
    return {
      id,
      kind: isLan ? 'network' : 'router',
      name: name && name !== id ? name : idAsName,
      addresses: address ? [address] : undefined,
      reachable: values.flag(node, 'reachable'),
      position: positions[index],
    };
  });
}

function positionsOf(nodes: GraphNode[], values: NodeValues, warn: Warn): (Position | undefined)[] {
  if (values.columns.latitude && values.columns.longitude) {
    return nodes.map((node) => {
      const latitude = values.number(node, 'latitude', -90, 90, /^°?$/);
      const longitude = values.number(node, 'longitude', -180, 180, /^°?$/);
      return latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };
    });
  }
  const positions = nodes.map((node) => {
    const [x, y] = values.text(node, 'pos')?.split(/[\s,]+/) ?? [values.text(node, 'x'), values.text(node, 'y')];
    return x === undefined || y === undefined ? undefined : { latitude: Number(y), longitude: Number(x) };
  });
  // A drawing's coordinates run off the globe, or all lie within 1 of the origin.
  const given = positions.filter((position) => position !== undefined);
  const within = (y: number, x: number) =>
    given.every(({ latitude, longitude }) => Math.abs(latitude) <= y && Math.abs(longitude) <= x);
  if (given.length === 0 || (within(90, 180) && !within(1, 1))) return positions;
  warn('the coordinates are not longitudes and latitudes, and were left out');
  return [];
}
