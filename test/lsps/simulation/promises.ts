// What must hold after every step, counted from the stored rows and the routers' own state, and by none of Cairn's code.
import assert from 'node:assert/strict';

const knownLinks = new WeakMap();

export const linksOf = (lsp) =>
  knownLinks.get(lsp) ??
  knownLinks
    .set(
      lsp,
      lsp.paths.flatMap(({ links }) => links),
    )
    .get(lsp);

export const isReservationOf = (lsp, link, { bandwidth, holdPriority }) =>
  lsp?.signaled && lsp.bandwidth === bandwidth && lsp.holdPriority === holdPriority && linksOf(lsp).includes(link.id);

/** `asked` has, by name, what was acknowledged, with ids for the routers that were named. */
export function checkPromises(network, lsps, asked) {
  assert.equal(lsps.length, asked.size, 'an LSP was lost, or came back');
  const across = new Map(network.links.map((link) => [link, lsps.filter((lsp) => linksOf(lsp).includes(link.id))]));
  const sum = (some, priority) =>
    some.reduce((total, lsp) => (lsp.holdPriority <= priority ? total + lsp.bandwidth : total), 0);

  for (const [link, some] of across) {
    if (!link.isUp && some.length > 0) assert.fail(`${some[0].name} is on the dead link ${link.id}`);
    for (const { bandwidth, holdPriority } of some)
      if (bandwidth > 0 && sum(some, holdPriority) > network.room(link, holdPriority))
        assert.fail(`${link.id} is oversold at priority ${holdPriority}`);
  }

  /** An LSP that the link has shown beyond doubt is in its unreserved bandwidth already. */
  function freeOn(link, priority) {
    const some = across.get(link);
    const isClear = !link.hasMisled && some.every((lsp) => !lsp.signaled || link.flooded.has(lsp.id));
    return network.unreserved(link, priority) - sum(isClear ? some.filter((lsp) => !lsp.signaled) : some, priority);
  }

  for (const lsp of lsps) {
    const { from, to, avoided, bandwidth, priority } = asked.get(lsp.name) ?? assert.fail(`${lsp.name} came back`);
    if (lsp.bandwidth !== bandwidth || lsp.priority !== priority) assert.fail(`${lsp.name} has lost a change`);
    for (const { nodes } of lsp.paths)
      if (nodes[0] !== from || nodes.at(-1) !== to || nodes.includes(avoided))
        assert.fail(`${lsp.name} has changed its meaning`);
    if (lsp.paths.length > 0) continue;

    const reached = new Set([from]);
    for (const router of reached)
      for (const link of network.links)
        if (
          link.from === router &&
          link.isUp &&
          link.to !== avoided &&
          Math.max(0, freeOn(link, priority)) >= bandwidth
        )
          reached.add(link.to);
    if (reached.has(to)) assert.fail(`${lsp.name} is down, and has a path`);
  }
}
