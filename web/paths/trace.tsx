// Where traffic goes as the routers stand, by IP or under labels.
import { signal } from '@preact/signals';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { live, nameOf, standIn } from '../state/network.js';
import { client } from '../state/session.js';
import { counted, percent } from '../ui/format.js';
import { NodeButton, Problem, useLoaded, useOverlay } from '../ui/parts.js';
import { RouterNames } from './form.js';

const MAX_LISTED = 32;

const FIELDS = {
  from: ['From', 'a router'],
  to: ['To', 'a router or an address'],
  labels: ['Labels', '16012, 15009'],
  algorithm: ['Algorithm', '0'],
} as const;
const OUTCOMES = {
  delivered: 'is delivered',
  leaves: 'leaves the known network',
  dropped: 'is dropped',
  loop: 'loops',
};

type Form = Record<keyof typeof FIELDS, string>;

const asked = signal<Form | undefined>(undefined);

async function traceOf({ from, to, labels, algorithm }: Form): Promise<Schemas['Trace']> {
  if (standIn.value?.file) throw new Error('A trace runs on the live topology. For a file, use cairn trace --load.');
  const numbers = (text: string): number[] =>
    text
      .split(/[\s,/]+/)
      .filter(Boolean)
      .map(Number);
  const body = {
    from: from.trim(),
    to: to.trim(),
    labels: numbers(labels),
    algorithm: numbers(algorithm)[0],
    at: standIn.value?.at,
  };
  if ([...body.labels, body.algorithm].some(Number.isNaN))
    throw new Error('Labels and the algorithm are whole numbers.');
  return unwrap(client.value.POST('/v1/traces', { body }));
}

export function TracePanel() {
  const { data, problem } = useLoaded(
    async () => asked.value && traceOf(asked.value),
    [asked.value, standIn.value, live.value?.version],
  );
  useOverlay(
    () => ({ routes: data && [Object.keys(data.shares)], shares: data && new Map(Object.entries(data.shares)) }),
    [data],
  );
  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          asked.value = Object.fromEntries(new FormData(event.currentTarget)) as Form;
        }}
      >
        <div class="fields">
          {Object.entries(FIELDS).map(([name, [label, hint]]) => {
            const isEnd = name === 'from' || name === 'to';
            return (
              <label key={name}>
                <span>{label}</span>
                <input
                  name={name}
                  defaultValue={asked.value?.[name as keyof Form]}
                  placeholder={hint}
                  required={isEnd}
                  list={isEnd ? 'routers' : undefined}
                  autocomplete="off"
                />
              </label>
            );
          })}
        </div>
        <div class="row">
          <button class="primary grow">Follow the traffic</button>
        </div>
        <RouterNames />
      </form>
      <div aria-live="polite">
        <Problem text={problem} />
        {data && <Outcome trace={data} />}
      </div>
    </>
  );
}

function Outcome({ trace: { ends, branches, branchCount } }: { trace: Schemas['Trace'] }) {
  return (
    <>
      {ends.map(({ node, outcome, share, reason }) => (
        <p
          key={`${node} ${outcome} ${reason}`}
          class={`note ${outcome === 'dropped' || outcome === 'loop' ? 'bad' : 'good'}`}
        >
          {percent(100 * share)} {OUTCOMES[outcome]} at <NodeButton id={node} />
          {reason && `: ${reason}`}
        </p>
      ))}
      <h3>{branchCount === 1 ? 'One branch' : `${branchCount} branches`}</h3>
      <table>
        <tbody>
          {branches.slice(0, MAX_LISTED).map(({ nodes, links, share }) => (
            <tr key={links.join()}>
              <td class="number">{percent(100 * share)}</td>
              <td>{nodes.map(nameOf).join(' › ')}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {branchCount > MAX_LISTED && <p class="muted">and {counted(branchCount - MAX_LISTED, 'other')}</p>}
    </>
  );
}
