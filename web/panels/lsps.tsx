import { signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { overlayOf, PathList } from '../paths/paths.js';
import { lspGeneration } from '../state/live.js';
import { nameOf } from '../state/network.js';
import { client, messageOf } from '../state/session.js';
import { panel } from '../state/view.js';
import { bandwidth, counted } from '../ui/format.js';
import { Facts, Problem, useLoaded, useOverlay } from '../ui/parts.js';

type Lsp = Schemas['Lsp'];

const PAGE_SIZE = 200;
/** A reroute changes many LSPs at once; the list is read again at most this often. */
const REFRESH_MS = 400;

const openId = signal<string | undefined>(undefined);

function useLsps(query: { link?: string; limit: number }) {
  const [generation, setGeneration] = useState(lspGeneration.peek());
  useEffect(() => {
    const timer = setInterval(() => setGeneration(lspGeneration.peek()), REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  return useLoaded(() => unwrap(client.value.GET('/v1/lsps', { params: { query } })), [generation, query.limit]);
}

function LspRow({ lsp: { id, name, state, from, to, color, bandwidth: bits } }: { lsp: Lsp }) {
  const toggle = (): void => {
    openId.value = openId.value === id && panel.value === 'LSPs' ? undefined : id;
    panel.value = 'LSPs';
  };
  return (
    <button type="button" class="wide" aria-expanded={openId.value === id} onClick={toggle}>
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
  const open = data?.items.find(({ id }) => id === openId.value);
  useOverlay(() => overlayOf(open?.paths), [open?.id, open?.revision]);
  return (
    <>
      <Problem text={problem} />
      {data?.items.length === 0 && <p class="muted">No LSPs yet. Find a path, and choose “Book as LSP”.</p>}
      {data?.items
        .toSorted((a, b) => a.name.localeCompare(b.name))
        .map((lsp) => (
          <div key={lsp.id}>
            <LspRow lsp={lsp} />
            {lsp === open && <LspDetails lsp={lsp} />}
          </div>
        ))}
      {data?.next && limit < 10_000 && (
        <button type="button" onClick={() => setLimit(Math.min(2 * limit, 10_000))}>
          Show more
        </button>
      )}
    </>
  );
}

function LspDetails({ lsp }: { lsp: Lsp }) {
  const [isSure, setSure] = useState(false);
  const [problem, setProblem] = useState<string | undefined>(undefined);
  const remove = (): void => {
    unwrap(client.value.DELETE('/v1/lsps/{id}', { params: { path: { id: lsp.id } } })).catch((error: unknown) =>
      setProblem(messageOf(error)),
    );
  };
  return (
    <>
      <Problem text={problem ?? lsp.reason?.message ?? lsp.router?.error} />
      <Facts
        rows={[
          ['Priorities', `setup ${lsp.priority}, hold ${lsp.holdPriority}`],
          ['Setup', `${lsp.request.setup ?? 'rsvp-te'}${lsp.signaled ? ', signalled' : ''}`],
          ['Colour', lsp.color],
          ['Preference', lsp.preference],
          ['Binding SID', lsp.bindingSid ?? lsp.router?.bindingSid],
          ['On its router', lsp.router && `${lsp.router.state}${lsp.router.delegated ? ', delegated' : ''}`],
          ['Changed', new Date(lsp.updatedAt).toLocaleString()],
        ]}
      />
      <PathList paths={lsp.paths} />
      <div class="row">
        <button type="button" class={isSure ? 'danger' : undefined} onClick={isSure ? remove : () => setSure(true)}>
          {isSure ? 'Really delete' : 'Delete'}
        </button>
      </div>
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
