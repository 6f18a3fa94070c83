// A moment of the past, shown in place of the live network.
import { effect } from '@preact/signals';
import { unwrap } from '../../api/client/index.js';
import { dated } from '../ui/format.js';
import { networkOf, standIn } from './network.js';
import { client } from './session.js';
import { putInUrl } from './url.js';

let wanted: string | undefined;

export async function travelTo(at: string | undefined): Promise<void> {
  wanted = at;
  if (at === undefined) return void (standIn.value = undefined);
  const topology = await unwrap(client.value.GET('/v1/topology', { params: { query: { at } } }));
  const label = `the topology of ${Number.isNaN(Date.parse(at)) ? at : dated(at)}`;
  if (wanted === at) standIn.value = { network: networkOf(topology), label, at };
}

export function keepTimeInUrl(): void {
  effect(() => putInUrl('at', standIn.value?.at));
}
