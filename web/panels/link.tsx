import { groupName } from '../state/groups.js';
import { bookedOn, freeOn, measuredPercent, reservedPercent } from '../state/load.js';
import { inMaintenance } from '../state/maintenance.js';
import { nameOf } from '../state/network.js';
import type { Link } from '../state/session.js';
import { srlg } from '../state/view.js';
import { bandwidth, duration, list, percent } from '../ui/format.js';
import { Facts, LinkButton, NodeButton } from '../ui/parts.js';

function Priorities({ values, most = Math.max(...values) }: { values: number[]; most?: number }) {
  return (
    <ol class="bars" start={0}>
      {values.map((bits, priority) => (
        <li key={priority}>
          <span>{priority}</span>
          <span class="bar">
            <i style={{ width: `${Math.min(100, (100 * bits) / (most || 1))}%` }} />
          </span>
          <span>{bandwidth(bits)}</span>
        </li>
      ))}
    </ol>
  );
}

export function LinkDetails({ link }: { link: Link }) {
  const end = (...parts: (string | false | undefined)[]) => list(parts.filter((part) => typeof part === 'string'));
  const states = [
    link.reason && `inactive: ${link.reason}`,
    link.anomalous && 'anomalous',
    inMaintenance.value.links.has(link.id) && 'in maintenance',
    link.shuttingDown && 'being shut down',
  ].filter(Boolean);
  const taken = percent(reservedPercent(link), 2);
  const risks = link.srlgs?.map((group) => (
    <button
      key={group}
      type="button"
      class="chip"
      aria-pressed={srlg.value === group}
      onClick={() => (srlg.value = srlg.value === group ? undefined : group)}
    >
      {group}
    </button>
  ));
  return (
    <>
      <h2>
        <NodeButton id={link.from} /> → <NodeButton id={link.to} />
      </h2>
      {states.length > 0 && <p class="note bad">{states.join('; ')}</p>}
      <Facts
        rows={[
          ['Near end', end(link.localAddress, link.localIpv6Address, link.localId !== undefined && `#${link.localId}`)],
          [
            'Far end',
            end(link.remoteAddress, link.remoteIpv6Address, link.remoteId !== undefined && `#${link.remoteId}`),
          ],
          ['Other direction', link.reverse && <LinkButton id={link.reverse} />],
          ['Learnt from', end(list(link.protocols), link.area && `area ${link.area}`)],
          ['Remote AS', link.remoteAs],
          [
            'Metrics',
            end(
              link.igpMetric !== undefined && `IGP ${link.igpMetric}`,
              link.teMetric !== undefined && `TE ${link.teMetric}`,
            ),
          ],
          ['Maximum', bandwidth(link.maxBandwidth)],
          ['Reservable', bandwidth(link.reservableBandwidth)],
          ['Booked', bandwidth(bookedOn(link))],
          ['Free to book', end(bandwidth(freeOn(link)), taken && `${taken} is reserved or booked`)],
          ['Measured use', end(bandwidth(link.utilizedBandwidth), percent(measuredPercent(link), 2))],
          ['Residual', bandwidth(link.residualBandwidth)],
          ['Available', bandwidth(link.availableBandwidth)],
          [
            'Delay',
            end(
              duration(link.delayUs),
              link.minDelayUs !== undefined && `${duration(link.minDelayUs)} to ${duration(link.maxDelayUs)}`,
            ),
          ],
          ['Jitter', duration(link.jitterUs)],
          ['Loss', percent(link.lossPercent)],
          ['Admin groups', list(link.adminGroups?.map(groupName))],
          ['SRLGs', risks?.length ? risks : undefined],
          ['Protection', list(link.protection)],
          [
            'Adjacency SIDs',
            list(
              link.adjacencySids?.map(
                ({ label, index, neighbor, backup }) =>
                  `${label ?? index}${neighbor ? ` to ${nameOf(neighbor)}` : ''}${backup ? ' (backup)' : ''}`,
              ),
            ),
          ],
          ['Segment depth', link.msd],
          [
            'Link descriptors',
            list(
              link.linkDescriptors?.map(
                (each) => `type ${each.linkType}: ${bandwidth(each.minBandwidth)} to ${bandwidth(each.maxBandwidth)}`,
              ),
            ),
          ],
          ['Id', link.id],
        ]}
      />
      {link.unreservedBandwidth && <h3>Advertised as unreserved, by priority</h3>}
      {link.unreservedBandwidth && <Priorities values={link.unreservedBandwidth} most={link.reservableBandwidth} />}
      {link.switchingCapabilities?.map(({ type, encoding, maxLspBandwidth, minLspBandwidth, mtu, sonetSdh }, index) => (
        <div key={index}>
          <h3>
            Switching {type}, {encoding}: largest LSP
          </h3>
          <Priorities values={maxLspBandwidth} />
          <Facts
            rows={[
              ['Smallest LSP', bandwidth(minLspBandwidth)],
              ['MTU', mtu],
              ['SONET/SDH', sonetSdh],
            ]}
          />
        </div>
      ))}
      {link.applicationAttributes?.map(({ applications, ...attributes }, index) => (
        <details key={index}>
          <summary>For {list(applications) ?? 'every application'}</summary>
          <pre>{JSON.stringify(attributes, null, 1)}</pre>
        </details>
      ))}
    </>
  );
}
