import { type Schemas, unwrap } from '../../api/client/index.js';
import { networkOf, standIn } from '../state/network.js';
import { client, type Link, messageOf } from '../state/session.js';
import { previewNote } from '../preview.js';
import { bandwidth, clock, counted, duration } from '../ui/format.js';
import { LinkButton, Problem, useLoaded, useOverlay } from '../ui/parts.js';

const MAX_LISTED = 25;

const MAX_MOMENTS = 1000;
const dated = (time: string): string => `${new Date(time).toLocaleDateString()} ${clock(time)}`;

let wanted: string | undefined;

async function travelTo(at: string | undefined): Promise<void> {
  wanted = at;
  if (at === undefined) return void (standIn.value = undefined);
  const topology = await unwrap(client.value.GET('/v1/topology', { params: { query: { at } } }));
  if (wanted === at) standIn.value = { network: networkOf(topology), label: `the topology of ${dated(at)}`, at };
}

export function HistoryPanel() {
  const { data, problem } = useLoaded(
    () => unwrap(client.value.GET('/v1/history', { params: { query: { limit: MAX_MOMENTS } } })),
    [],
  );
  const times = data?.items.map(({ time }) => time).reverse() ?? [];
  const found = times.indexOf(standIn.value?.at ?? '');
  const position = found < 0 ? times.length : found;
  const go = (to: number): void =>
    void travelTo(times[to]).catch((error: unknown) => (previewNote.value = { text: messageOf(error) }));
  if (times.length === 0)
    return problem ? <Problem text={problem} /> : <p class="muted">No changes have been recorded.</p>;
  return (
    <>
      <label>
        <span>
          {counted(times.length, 'change')} since {dated(times[0]!)}
        </span>
        <input
          type="range"
          aria-label="Time"
          min={0}
          max={times.length}
          value={position}
          onChange={({ currentTarget }) => go(Number(currentTarget.value))}
        />
      </label>
      <div class="row">
        <button type="button" disabled={position === 0} onClick={() => go(position - 1)}>
          Earlier
        </button>
        <strong class="grow">{found < 0 ? 'Now' : dated(times[found]!)}</strong>
        <button type="button" disabled={found < 0} onClick={() => go(position + 1)}>
          Later
        </button>
      </div>
      {found > 0 && <Differences since={times[found - 1]!} until={times[found]!} />}
    </>
  );
}

function Differences({ since, until }: { since: string; until: string }) {
  const { data, problem } = useLoaded(
    () => unwrap(client.value.GET('/v1/history/diff', { params: { query: { since, until } } })),
    [since, until],
  );
  useOverlay(() => ({ routes: data && [data.links.map(({ id }) => id)] }), [data]);
  const summary = ({ change, fields }: Schemas['TopologyDiff']['nodes'][number]): string =>
    fields.map(({ field }) => field).join(', ') || change;
  return (
    <>
      <Problem text={problem} />
      <h3>What changed then</h3>
      <ul class="plain">
        {data?.nodes.slice(0, MAX_LISTED).map((node) => (
          <li key={node.id}>
            {node.label} <span class="muted">{summary(node)}</span>
          </li>
        ))}
        {data?.links.slice(0, MAX_LISTED).map((link) => (
          <li key={link.id}>
            <LinkButton id={link.id}>{link.label}</LinkButton> <span class="muted">{summary(link)}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

const CHARTS: [title: string, read: (link: Link) => number | undefined, show: typeof bandwidth][] = [
  ['Unreserved at priority 7', (link) => link.unreservedBandwidth?.[7], bandwidth],
  ['Utilised', (link) => link.utilizedBandwidth, bandwidth],
  ['Delay', (link) => link.delayUs, duration],
];

/** Step charts of what the link has advertised. The line breaks while it was down. */
export function LinkCharts({ link }: { link: Link }) {
  const params = { path: { id: link.id }, query: { limit: MAX_MOMENTS } };
  const versions =
    useLoaded(() => unwrap(client.value.GET('/v1/links/{id}/history', { params })), [link]).data?.items.toReversed() ??
    [];
  if (versions.length < 2) return null;
  const [start, last] = [versions[0]!.time, versions.at(-1)!.time];
  // The last tenth is left for the newest value.
  const xOf = (time: string | undefined): number =>
    time ? (90 * (Date.parse(time) - Date.parse(start))) / (Date.parse(last) - Date.parse(start)) : 100;
  return (
    <>
      <h3>
        History, {dated(start)} to {clock(last)}
      </h3>
      {CHARTS.map(([title, read, show]) => {
        const values = versions.map((version) =>
          version.link && !version.link.reason ? read(version.link) : undefined,
        );
        const known = values.filter((value) => value !== undefined);
        const most = Math.max(...known);
        const steps = values.map((value, at) =>
          value === undefined
            ? ''
            : `${values[at - 1] === undefined ? 'M' : 'L'}${xOf(versions[at]!.time)},${19 - (18 * value) / (most || 1)}H${xOf(versions[at + 1]?.time)}`,
        );
        const caption = `${title}: ${show(Math.min(...known))} to ${show(most)}`;
        return (
          known.length > 0 && (
            <figure key={title}>
              <figcaption class="muted">{caption}</figcaption>
              <svg viewBox="0 0 100 20" preserveAspectRatio="none" role="img" aria-label={caption}>
                <path d={steps.join('')} />
              </svg>
            </figure>
          )
        );
      })}
    </>
  );
}
