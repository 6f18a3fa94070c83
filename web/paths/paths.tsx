import { categoryColor } from '../map/colors.js';
import { nameOf, shown } from '../state/network.js';
import type { Path } from '../state/session.js';
import { bandwidth, counted, duration, percent } from '../ui/format.js';
import { LinkButton } from '../ui/parts.js';

/** Each path in the colour that it has on the map. */
export function PathList({ paths }: { paths: Path[] }) {
  return (
    <>
      {paths.map((path, index) => (
        <details
          key={path.links.join()}
          class="path"
          open={paths.length <= 2}
          style={{ borderColor: categoryColor(index) }}
        >
          <summary>
            <strong>{path.isReturn ? 'Way back' : `Path ${index + 1}`}</strong> {totalsOf(path)}
          </summary>
          <Hops path={path} />
          {path.segments && (
            <p class="chips">
              Segments
              {path.segments.map(({ label, kind, to }, position) => (
                <span key={position} class="chip" title={`${kind} SID to ${nameOf(to)}`}>
                  {label} {kind === 'node' ? nameOf(to) : `link to ${nameOf(to)}`}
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
    duration(metrics.delayUs),
    labelled('jitter', duration(metrics.jitterUs)),
    labelled('loss', percent(metrics.lossPercent || undefined, 2)),
    labelled('free', bandwidth(metrics.bandwidth)),
  ];
  return totals.filter(Boolean).join(' · ');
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
