// One LSP: what it is, where it runs, what befell it, and what can be done to it.
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap } from '../../api/client/index.js';
import { overlayOf, PathList } from '../paths/paths.js';
import { type Lsp, lspGeneration, openLspId } from '../state/lsps.js';
import { routeInWords } from '../state/network.js';
import { client, messageOf } from '../state/session.js';
import { bandwidth, counted, dated } from '../ui/format.js';
import { Facts, Problem, useLoaded, useOverlay } from '../ui/parts.js';
import { constraintsOf } from './constraints.js';
import { LspEditor } from './editor.js';

const MAX_CHANGES = 50;

/** One that the list has not reached is read by itself. */
export function OpenLsp({ id, known }: { id: string; known?: Lsp }) {
  const { data, problem } = useLoaded(
    async () => (known ? undefined : unwrap(client.value.GET('/v1/lsps/{id}', { params: { path: { id } } }))),
    [lspGeneration.value],
  );
  const lsp = known ?? data;
  useOverlay(() => overlayOf(lsp?.paths), [lsp?.revision]);
  if (!lsp) return <Problem text={problem} />;
  return (
    <>
      {!known && <h2>{lsp.name}</h2>}
      <LspDetails lsp={lsp} />
    </>
  );
}

function LspDetails({ lsp }: { lsp: Lsp }) {
  const [step, setStep] = useState<'looking' | 'editing' | 'deleting'>('looking');
  const [problem, setProblem] = useState<string | undefined>(undefined);
  const remove = (): void => {
    unwrap(client.value.DELETE('/v1/lsps/{id}', { params: { path: { id: lsp.id } } })).then(
      () => (openLspId.value = undefined),
      (error: unknown) => setProblem(messageOf(error)),
    );
  };
  if (step === 'editing') return <LspEditor lsp={lsp} onDone={() => setStep('looking')} />;
  const isSure = step === 'deleting';
  return (
    <>
      <Problem text={problem ?? lsp.reason?.message ?? lsp.router?.error} />
      <Facts
        rows={[
          ['Constraints', constraintsOf(lsp)],
          ['Priorities', `setup ${lsp.priority}, hold ${lsp.holdPriority}`],
          ['Setup', `${lsp.request.setup ?? 'rsvp-te'}${lsp.signaled ? ', signalled' : ''}`],
          ['Colour', lsp.color],
          ['Preference', lsp.preference],
          ['Binding SID', lsp.bindingSid ?? lsp.router?.bindingSid],
          ['On its router', lsp.router && `${lsp.router.state}${lsp.router.delegated ? ', delegated' : ''}`],
        ]}
      />
      <PathList paths={lsp.paths} />
      <Changes lsp={lsp} />
      <Reoptimize id={lsp.id}>
        <button type="button" onClick={() => setStep('editing')}>
          Edit
        </button>
        <button
          type="button"
          class={isSure ? 'danger' : undefined}
          onClick={isSure ? remove : () => setStep('deleting')}
        >
          {isSure ? 'Really delete' : 'Delete'}
        </button>
      </Reoptimize>
    </>
  );
}

function Changes({ lsp: { id, revision, updatedAt } }: { lsp: Lsp }) {
  const params = { path: { id }, query: { limit: MAX_CHANGES } };
  const { data, problem } = useLoaded(() => unwrap(client.value.GET('/v1/lsps/{id}/history', { params })), [revision]);
  return (
    <details>
      <summary>Its history, last changed {dated(updatedAt)}</summary>
      <Problem text={problem} />
      <ul class="plain" aria-label="Its history">
        {data?.items.map(({ revision: key, time, cause, state, reason, bandwidth: bits, links }) => (
          <li key={key}>
            <time class="muted">{dated(time)}</time> {cause}: {state}, {bandwidth(bits)}
            <div class="muted">{reason?.message ?? links.map(routeInWords).join(' and ')}</div>
          </li>
        ))}
      </ul>
    </details>
  );
}

/** Without an id, for all LSPs. */
export function Reoptimize({ id, children }: { id?: string; children?: ComponentChildren }) {
  const [{ said, problem }, setOutcome] = useState<{ said?: string; problem?: string }>({});
  const run = (): void => {
    setOutcome({ said: 'Searching…' });
    unwrap(client.value.POST('/v1/lsps/reoptimize', { body: id ? { ids: [id], thresholdPercent: 0 } : {} })).then(
      ({ moved }) =>
        setOutcome({ said: moved.length > 0 ? `${counted(moved.length, 'LSP')} moved.` : 'Nothing moved.' }),
      (error: unknown) => setOutcome({ problem: messageOf(error) }),
    );
  };
  return (
    <>
      <div class="row">
        {children}
        <button type="button" onClick={run}>
          {id ? 'Reoptimise' : 'Reoptimise all'}
        </button>
        <span class="muted" aria-live="polite">
          {said}
        </span>
      </div>
      <Problem text={problem} />
    </>
  );
}
