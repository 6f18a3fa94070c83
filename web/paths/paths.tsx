import { categoryColor } from '../map/colors.js';
import { nameOf, shown } from '../state/network.js';
import type { Path } from '../state/session.js';
import type { Overlay } from '../state/view.js';
import { bandwidth, counted, duration, percent } from '../ui/format.js';
import { LinkButton } from '../ui/parts.js';

const spreads = ({ shares = {}, links }: Path): boolean => Object.keys(shares).length > links.length;
const allLinksOf = (path: Path): string[] =>
  spreads(path) ? path.segments!.flatMap(({ links }) => links) : path.links;

/** A link that several paths take has the colour of the first, and so its share. */
export function overlayOf(paths: Path[] = []): Overlay {
  const shares = paths.flatMap((path) => allLinksOf(path).map((id) => [id, path.shares?.[id] ?? 1] as const));
  return { routes: paths.map(allLinksOf), shares: new Map(shares.reverse()) };
}

/** Each path in the colour that it has on the map. */
export function PathList({ paths }: { paths: Path[] }) {
  return (
    <>
      {paths.map((path, index) => (
        <details
          key={allLinksOf(path).join()}
          class="path"
          open={paths.length <= 2}
          style={{ borderColor: categoryColor(index) }}
        >
          <summary>
            <strong>{path.isReturn ? 'Way back' : path.isBackup ? 'Backup' : `Path ${index + 1}`}</strong>{' '}
            {spreads(path) && 'at worst '}
            {totalsOf(path)}
          </summary>
          {spreads(path) ? <Branches path={path} /> : <Hops path={path} />}
          {path.segments && (
            <p class="chips">
              Segments
              {path.segments.map(({ label, sid, kind, to, ends = [to] }, position) => (
                <span key={position} class="chip" title={`${kind} SID to ${nameOf(to)}`}>
                  {label ?? sid} {kind === 'adjacency' ? `link to ${nameOf(to)}` : ends.map(nameOf).join(' or ')}
                </span>
              ))}
            </p>
          )}
          {path.compressedSids && path.compressedSids.length < path.segments!.length && (
            <p class="chips">
              Compressed
              {path.compressedSids.map((sid, position) => (
                <span key={position} class="chip">
                  {sid}
                </span>
              ))}
            </p>
          )}
        </details>
      ))}
    </>
  );
}

function totalsOf({ metrics }: Path): string {
  const labelled = (label: string, value: string | number | undefined): string | false =>
    value !== undefined && `${label} ${value}`;
  const totals = [
    counted(metrics.hops, 'hop'),
    labelled('TE', metrics.te),
    labelled('IGP', metrics.igp),
    labelled('algorithm', metrics.algorithm),
    duration(metrics.delayUs),
    labelled('jitter', duration(metrics.jitterUs)),
    labelled('loss', percent(metrics.lossPercent || undefined, 2)),
    labelled('free', bandwidth(metrics.bandwidth)),
  ];
  return totals.filter(Boolean).join(' · ');
}

function Branches({ path }: { path: Path }) {
  return (
    <table>
      <thead>
        <tr>
          <th>All branches</th>
          <th class="number">Share</th>
          <th class="number">TE</th>
          <th class="number">Delay</th>
        </tr>
      </thead>
      <tbody>
        {[...new Set(allLinksOf(path))].map((id) => {
          const link = shown.value.links.get(id);
          return (
            <tr key={id}>
              <td>
                <LinkButton id={id} />
              </td>
              <td class="number">{percent(100 * path.shares![id]!)}</td>
              <td class="number">{link?.teMetric ?? link?.igpMetric}</td>
              <td class="number">{duration(link?.delayUs)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function Hops({ path: { nodes, links, ero } }: { path: Path }) {
  const routers = [nodes[0]!, ...ero.map(({ node }) => node)];
  return (
    <table>
      <thead>
        <tr>
          <th>From {nameOf(nodes[0]!)}</th>
          <th>ERO</th>
          <th class="number">TE</th>
          <th class="number">Delay</th>
        </tr>
      </thead>
      <tbody>
        {ero.map(({ node, address, routerId, interfaceId }, hop) => {
          const id = links[nodes.indexOf(routers[hop]!)]!;
          const link = shown.value.links.get(id);
          return (
            <tr key={node}>
              <td>
                <LinkButton id={id}>{nameOf(node)}</LinkButton>
              </td>
              <td>{address ?? (routerId && `${routerId} #${interfaceId}`)}</td>
              <td class="number">{link?.teMetric ?? link?.igpMetric}</td>
              <td class="number">{duration(link?.delayUs)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
