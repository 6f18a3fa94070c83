import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { tableOf } from '../../routing/support.js';
import { ROOT, until } from '../../support/cairn.js';

export const randomLab = (protocol, seed) =>
  JSON.parse(execFileSync(join(ROOT, 'test/tools/random-lab'), [protocol, `${seed}`]));

/** Polls until the expectations hold; at the end, the last failure shows. */
export const settled = (check) => until(async () => (await check(), true), { timeoutMs: 150_000, intervalMs: 2000 });

/** What the IGP gave zebra, without the router's connected and static routes. */
export async function zebraTable(lab, router, family = 'ip', read = ({ ip }) => ip) {
  const entries = Object.entries(await lab.show(router, `${family} route`))
    .filter(([, routes]) => routes.every(({ protocol }) => ['ospf', 'ospf6', 'isis'].includes(protocol)))
    .map(([prefix, routes]) => [
      prefix,
      [...new Set(routes.flatMap(({ nexthops }) => nexthops.filter(({ ip }) => ip).map(read)))].sort(),
    ]);
  return Object.fromEntries(entries.filter(([, hops]) => hops.length > 0));
}

export const routesOf = async (cairn, router, query = '') =>
  (await cairn.get(`/v1/nodes/10.255.0.${router}/routes${query}`)).routes;

export async function expectSameRoutes(lab, cairn, routers, view = (table) => table) {
  for (const router of routers)
    expect(view(tableOf(await routesOf(cairn, router))), `r${router}`).toEqual(view(await zebraTable(lab, router)));
}
