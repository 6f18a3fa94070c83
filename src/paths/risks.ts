// What the two paths of a pair may not share, in the terms of the searches.
import type { RiskGroups, Risks } from '../../algorithms/paths/problem.js';
import type { Link } from '../ted/model.js';
import { asSeenBy } from './admission.js';
import { type Constraints, isCommonEnd } from './constraints.js';
import { isSegmentRouted } from './request.js';
import type { View } from './view.js';

/** `sharable` has the ids of links and LANs that may be shared after all. */
export function risksOf(view: View, constraints: Constraints, sharable?: Set<string>): Risks {
  const { request, legs } = constraints;
  const { numbering } = view;
  let [link, node] = [view.wires, view.lans];
  if (request.disjoint === 'node') {
    node = new Uint8Array(node.length).fill(1);
    for (const end of [legs[0]!.from, ...legs[0]!.ends])
      if (isCommonEnd(legs, end.id)) node[numbering.nodeIndex.get(end.id)!] = 0;
  }
  if (sharable) {
    [link, node] = [link.slice(), node.slice()];
    for (const id of sharable) {
      if (numbering.arcOf(id) >= 0) link[numbering.arcOf(id)] = -1;
      if (numbering.nodeIndex.has(id)) node[numbering.nodeIndex.get(id)!] = 0;
    }
  }
  return { link, node, groups: request.disjoint === 'srlg' ? groupsOf(view, constraints) : undefined };
}

function groupsOf(view: View, constraints: Constraints): RiskGroups {
  const { bidirectional } = constraints.request;
  const key = `${view.applicationCount > 0 && isSegmentRouted(constraints.request)} ${!!bidirectional}`;
  const known = view.riskGroups.get(key);
  if (known) return known;

  const { links, reverseArcs } = view;
  const first = new Int32Array(links.length + 1);
  const ids: number[] = [];
  const addGroupsOf = (link: Link | undefined): void => {
    for (const srlg of (link && asSeenBy(constraints, link).srlgs) ?? []) ids.push(srlg);
  };
  links.forEach((link, arc) => {
    addGroupsOf(link);
    if (bidirectional) addGroupsOf(links[reverseArcs[arc]!]);
    first[arc + 1] = ids.length;
  });
  const groups = { first, ids: Uint32Array.from(ids) };
  view.riskGroups.set(key, groups);
  return groups;
}
