// What needs a look, each a click from its place.
import { useEffect, useState } from 'preact/hooks';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { LspRow, useLsps } from '../lsps/list.js';
import { sources } from '../state/live.js';
import { fullnessOf, measuredPercent, reservedPercent } from '../state/load.js';
import { lspGeneration } from '../state/lsps.js';
import { maintenances } from '../state/maintenance.js';
import { isLan, live, shown, standIn } from '../state/network.js';
import { client } from '../state/session.js';
import { page, panel, reveal, srlg } from '../state/view.js';
import { dated, percent } from '../ui/format.js';
import { LinkButton, NodeButton, Problem, useLoaded } from '../ui/parts.js';

const FULLEST = 8;
const MAX_LISTED = 20;
/** The checks read the whole network, so a busy one is not asked at each change. */
const FINDINGS_REFRESH_MS = 5000;

export function OverviewPanel() {
  return (
    <div onClick={({ target }) => target instanceof HTMLButtonElement && (page.value = 'Map')}>
      <FullestLinks />
      {!standIn.value && <TroubledLsps />}
      {!standIn.value && <Maintenances />}
      {!standIn.value && <Sources />}
      {!standIn.value?.file && <Findings />}
    </div>
  );
}

function FullestLinks() {
  const fullest = [...shown.value.links.values()]
    .map((link) => ({ link, fullness: link.reason || isLan(link.from) ? 0 : (fullnessOf(link) ?? 0) }))
    .filter(({ fullness }) => fullness > 0)
    .sort((a, b) => b.fullness - a.fullness)
    .slice(0, FULLEST);
  return (
    <table aria-label="Fullest links">
      <thead>
        <tr>
          <th>Fullest links</th>
          <th class="number">Measured use</th>
          <th class="number">Reserved or booked</th>
        </tr>
      </thead>
      <tbody>
        {fullest.map(({ link }) => (
          <tr key={link.id}>
            <td>
              <LinkButton id={link.id} />
            </td>
            <td class="number">{percent(measuredPercent(link), 2) ?? '–'}</td>
            <td class="number">{percent(reservedPercent(link), 2) ?? '–'}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function TroubledLsps() {
  const pages = [useLsps({ state: 'down', limit: MAX_LISTED }), useLsps({ state: 'degraded', limit: MAX_LISTED })];
  const lsps = pages.flatMap(({ data }) => data?.items ?? []);
  return (
    <>
      <h3>LSPs that are down or degraded</h3>
      <Problem text={pages[0]!.problem ?? pages[1]!.problem} />
      {pages.every(({ data }) => data?.items.length === 0) && <p class="muted">None.</p>}
      {lsps.map((lsp) => (
        <LspRow key={lsp.id} lsp={lsp} />
      ))}
      {pages.some(({ data }) => data?.next) && <p class="muted">The LSP table has more.</p>}
    </>
  );
}

function Maintenances() {
  const windows = maintenances.value.toSorted((a, b) => a.start.localeCompare(b.start)).slice(0, MAX_LISTED);
  if (windows.length === 0) return null;
  return (
    <>
      <h3>Maintenance</h3>
      <ul class="plain">
        {windows.map(({ id, name, state, start, end, nodes, links, srlgs }) => (
          <li key={id}>
            <strong>{name}</strong> {state}, from {dated(start)} {end && `to ${dated(end)}`}
            <div class="chips">
              {nodes.slice(0, MAX_LISTED).map((node) => (
                <NodeButton key={node} id={node} />
              ))}
              {links.slice(0, MAX_LISTED).map((link) => (
                <LinkButton key={link} id={link} />
              ))}
              {srlgs.slice(0, MAX_LISTED).map((group) => (
                <button key={group} type="button" class="link" onClick={() => (srlg.value = group)}>
                  SRLG {group}
                </button>
              ))}
            </div>
          </li>
        ))}
      </ul>
    </>
  );
}

function Sources() {
  const worstFirst = sources.value.toSorted((a, b) => +(a.state === 'ready') - +(b.state === 'ready'));
  return (
    <>
      <h3>Sources</h3>
      <ul class="plain changes" aria-label="Sources">
        {worstFirst.slice(0, MAX_LISTED).map(({ id, kind, name, state, problem }) => (
          <li key={id}>
            <span class={`dot ${state === 'ready' ? 'good' : 'bad'}`} />
            <button type="button" class="link" onClick={() => (panel.value = 'Activity')}>
              {kind} {kind === 'file' ? name.split('/').at(-1) : name}
            </button>
            <span class="muted">{problem ?? state}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

function Findings() {
  const [version, setVersion] = useState(live.peek()?.version);
  useEffect(() => {
    const timer = setInterval(() => setVersion(live.peek()?.version), FINDINGS_REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  const query = { limit: MAX_LISTED, at: standIn.value?.at };
  const { data, problem } = useLoaded(
    () => unwrap(client.value.GET('/v1/findings', { params: { query } })),
    [query.at, version, lspGeneration.value],
  );
  const open = ({ nodes, links }: Schemas['Finding']): void =>
    links.length > 0 ? reveal('link', links[0]!) : reveal('node', nodes[0] ?? '');
  return (
    <>
      <h3>Findings</h3>
      <Problem text={problem} />
      {data?.items.length === 0 && <p class="muted">None.</p>}
      <ul class="plain changes" aria-label="Findings">
        {data?.items.map((finding) => (
          <li key={finding.id}>
            <span class={`dot ${finding.severity === 'error' ? 'bad' : ''}`} />
            <button type="button" class="link" onClick={() => open(finding)}>
              {finding.message}
            </button>
          </li>
        ))}
      </ul>
      {data?.next && <p class="muted">cairn check lists the rest.</p>}
    </>
  );
}
