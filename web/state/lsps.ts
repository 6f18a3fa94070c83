// The LSPs, as the panels and the table read them.
import { signal } from '@preact/signals';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { client } from './session.js';
import { panel } from './view.js';

export type Lsp = Schemas['Lsp'];
export type LspQuery = { link?: string; state?: Lsp['state']; limit: number };

export const MOST_LSPS = 10_000;

/** Rises when the LSPs may have changed. */
export const lspGeneration = signal(0);
export const openLspId = signal<string | undefined>(undefined);

export const readLsps = (query: LspQuery) => unwrap(client.value.GET('/v1/lsps', { params: { query } }));

export function openLsp(id: string | undefined): void {
  openLspId.value = id;
  panel.value = 'LSPs';
}
