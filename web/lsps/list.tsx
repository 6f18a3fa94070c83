// LSPs as a list of buttons, one of which is open.
import { useState } from 'preact/hooks';
import { type Lsp, lspGeneration, type LspQuery, MOST_LSPS, openLsp, openLspId, readLsps } from '../state/lsps.js';
import { nameOf } from '../state/network.js';
import { panel } from '../state/view.js';
import { bandwidth, counted } from '../ui/format.js';
import { Problem, useLoaded } from '../ui/parts.js';
import { OpenLsp, Reoptimize } from './details.js';

const PAGE_SIZE = 200;

export const useLsps = (query: LspQuery) => useLoaded(() => readLsps(query), [lspGeneration.value, query.limit]);

export function LspRow({ lsp: { id, name, state, from, to, color, bandwidth: bits } }: { lsp: Lsp }) {
  const isOpen = openLspId.value === id && panel.value === 'LSPs';
  return (
    <button type="button" class="wide" aria-expanded={isOpen} onClick={() => openLsp(isOpen ? undefined : id)}>
      <span class={`dot ${state === 'up' ? 'good' : 'bad'}`} /> <strong>{name}</strong> {state !== 'up' && state}
      <span class="muted">
        {' '}
        {nameOf(from)} → {nameOf(to)}, {bandwidth(bits)}
        {color !== undefined && `, colour ${color}`}
      </span>
    </button>
  );
}

export function LspPanel() {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const { data, problem } = useLsps({ limit });
  const openId = openLspId.value;
  if (!data) return <Problem text={problem} />;
  if (data.items.length === 0) return <p class="muted">No LSPs yet. Find a path, and choose “Book as LSP”.</p>;
  return (
    <>
      {openId && data.next && !data.items.some(({ id }) => id === openId) && <OpenLsp key={openId} id={openId} />}
      {data.items
        .toSorted((a, b) => a.name.localeCompare(b.name))
        .map((lsp) => (
          <div key={lsp.id}>
            <LspRow lsp={lsp} />
            {lsp.id === openId && <OpenLsp id={lsp.id} known={lsp} />}
          </div>
        ))}
      {data.next && limit < MOST_LSPS && (
        <button type="button" onClick={() => setLimit(Math.min(2 * limit, MOST_LSPS))}>
          Show more
        </button>
      )}
      <Reoptimize />
    </>
  );
}

export function LspsOnLink({ linkId }: { linkId: string }) {
  const { data } = useLsps({ link: linkId, limit: PAGE_SIZE });
  if (!data?.items.length) return null;
  return (
    <>
      <h3>
        {data.next && 'The first '}
        {counted(data.items.length, 'LSP')} on this link
      </h3>
      {data.items.map((lsp) => (
        <LspRow key={lsp.id} lsp={lsp} />
      ))}
    </>
  );
}
