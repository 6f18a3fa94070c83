import { unwrap } from '../../api/client/index.js';
import { client, type Link } from '../state/session.js';
import { bandwidth, clock, dated, duration } from '../ui/format.js';
import { useLoaded } from '../ui/parts.js';

const MAX_VERSIONS = 1000;

const CHARTS: [title: string, read: (link: Link) => number | undefined, show: typeof bandwidth][] = [
  ['Unreserved at priority 7', (link) => link.unreservedBandwidth?.[7], bandwidth],
  ['Measured use', (link) => link.utilizedBandwidth, bandwidth],
  ['Delay', (link) => link.delayUs, duration],
];

/** Step charts of what the link has advertised. The line breaks while it was down. */
export function LinkCharts({ link }: { link: Link }) {
  const params = { path: { id: link.id }, query: { limit: MAX_VERSIONS } };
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
