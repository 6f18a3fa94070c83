import { useState } from 'preact/hooks';
import { notices, readSources, sources } from '../state/live.js';
import { client } from '../state/session.js';
import { clock } from '../ui/format.js';
import { Facts, LinkButton, Problem, useLoaded } from '../ui/parts.js';

export function ActivityPanel() {
  const [showsLoad, setShowsLoad] = useState(true);
  // Events leave out the counters, so they are read afresh.
  useLoaded(() => readSources(client.value), []);
  const listed = notices.value.filter(({ tone }) => showsLoad || tone);
  return (
    <>
      <h3>Sources and sessions</h3>
      {sources.value.length === 0 && <p class="muted">None.</p>}
      {sources.value.map(({ id, kind, name, state, problem, warnings, area, neighbors = [], counters }) => (
        <details key={id} open={state !== 'ready'}>
          <summary>
            <span class={`dot ${state === 'ready' ? 'good' : 'bad'}`} /> {kind}{' '}
            {kind === 'file' ? name.split('/').at(-1) : name} <span class="muted">{state}</span>
          </summary>
          {[problem, ...(warnings ?? [])].map((text) => (
            <Problem key={text} text={text} />
          ))}
          <Facts
            rows={[
              ['area', area],
              ...neighbors.map((peer): [string, string] => [
                peer.id,
                [peer.state, peer.problem].filter(Boolean).join(': '),
              ]),
              ...Object.entries(counters),
            ]}
          />
        </details>
      ))}
      <h3>Recent changes</h3>
      <label class="flag">
        <input type="checkbox" checked={showsLoad} onChange={() => setShowsLoad(!showsLoad)} />
        Include load and metrics
      </label>
      {listed.length === 0 && <p class="muted">None since this page was opened.</p>}
      <ul class="plain changes" aria-label="Recent changes">
        {listed.map(({ time, text, tone, linkId }) => (
          <li key={time + text + linkId}>
            <time class="muted">{clock(time)}</time>
            <span class={`dot ${tone ?? ''}`} />
            {linkId ? <LinkButton id={linkId}>{text}</LinkButton> : text}
          </li>
        ))}
      </ul>
    </>
  );
}
