import { until } from '../support/cairn.js';

export const eventually = (check) => until(check, { timeoutMs: 90_000, intervalMs: 500 });

export const sourceOf = async (cairn, name) =>
  (await cairn.get('/v1/sources')).items.find((source) => source.name === name);

export const isReady = async (cairn) => (await cairn.call('GET', '/readyz')).status === 200;

export const routersOf = async (cairn) =>
  (await cairn.get('/v1/topology')).nodes
    .filter(({ kind }) => kind === 'router')
    .map(({ name }) => name)
    .sort();

/** The originators of every LSP that the router holds, or has a place for. */
export async function originatorsIn(lab, router) {
  const ids = (await lab.vtysh(router, 'show isis database')).match(/^\S+(?=\.[\da-f]{2}-[\da-f]{2} )/gm) ?? [];
  return [...new Set(ids)].sort();
}

/** The lines of `show isis neighbor` for one interface. */
export async function neighborsOn(lab, router, name) {
  return (await lab.vtysh(router, 'show isis neighbor')).split('\n').filter((line) => line.includes(` ${name} `));
}
