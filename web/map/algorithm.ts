// One flexible algorithm's graph, as the service works it out.
import { computed, effect, signal } from '@preact/signals';
import { unwrap } from '../../api/client/index.js';
import { shown, standIn } from '../state/network.js';
import { client, messageOf } from '../state/session.js';

/** A dropped file is not on the service, which alone knows the routers' rules. */
export const algorithmsInUse = computed(() => {
  if (standIn.value && !standIn.value.at) return [];
  const definitions = [...shown.value.nodes.values()].flatMap(
    ({ segmentRouting }) => segmentRouting?.definitions ?? [],
  );
  return [...new Set(definitions.map(({ algorithm }) => algorithm))].sort((a, b) => a - b);
});

export const chosenAlgorithm = signal<number | undefined>(undefined);
export const algorithmGraph = signal<{ nodes: Set<string>; links: Set<string> } | undefined>(undefined);
export const algorithmProblem = signal<string | undefined>(undefined);

/** Asks again at each change of the network. Returns the function that stops it. */
export function followAlgorithm(): () => void {
  return effect(() => {
    const algorithm = chosenAlgorithm.value;
    algorithmProblem.value = undefined;
    if (algorithm === undefined || !algorithmsInUse.value.includes(algorithm))
      return void (algorithmGraph.value = undefined);
    let isWanted = true;
    const params = { path: { algorithm }, query: { at: standIn.value?.at } };
    unwrap(client.value.GET('/v1/algorithms/{algorithm}', { params })).then(
      ({ nodes, links }) => {
        if (isWanted) algorithmGraph.value = { nodes: new Set(nodes), links: new Set(links.map(({ id }) => id)) };
      },
      (error: unknown) => {
        if (isWanted) [algorithmGraph.value, algorithmProblem.value] = [undefined, messageOf(error)];
      },
    );
    return () => void (isWanted = false);
  });
}
