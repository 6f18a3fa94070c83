// Puts a topology event into words.
import type { CairnEvent } from '../../api/client/index.js';
import { bandwidth, duration, percent } from '../ui/format.js';
import { measuredPercent } from './load.js';
import type { Network } from './network.js';
import type { Link } from './session.js';

export interface Notice {
  time: string;
  text: string;
  /** Absent for the everyday drift of load and delay. */
  tone?: 'good' | 'bad';
  linkId?: string;
}

const MAX_PER_EVENT = 50;

const WATCHED: [label: string, read: (link: Link) => string | number | undefined][] = [
  ['TE metric', (link) => link.teMetric],
  ['IGP metric', (link) => link.igpMetric],
  ['delay', (link) => duration(link.delayUs)],
  ['loss', (link) => percent(link.lossPercent)],
  ['measured use', (link) => percent(measuredPercent(link), 2)],
  ['unreserved', (link) => bandwidth(link.unreservedBandwidth?.[7])],
];

/** Call it before the event is applied. */
export function describeChanges(
  { nodes, links }: Network,
  event: Extract<CairnEvent, { type: 'topology' }>,
): Omit<Notice, 'time'>[] {
  const name = (id: string): string => nodes.get(id)?.name ?? id;
  const about = (link: Link, what: string, tone?: Notice['tone']): Omit<Notice, 'time'> => ({
    text: `${name(link.from)} → ${name(link.to)} ${what}`,
    tone,
    linkId: link.id,
  });
  const all: Omit<Notice, 'time'>[] = event.removedNodes.map((id) => ({ text: `${name(id)} is gone`, tone: 'bad' }));
  for (const { id, name = id, reachable } of event.nodes) {
    if (reachable !== nodes.get(id)?.reachable)
      all.push({ text: `${name} is ${reachable ? 'up' : 'unreachable'}`, tone: reachable ? 'good' : 'bad' });
  }
  for (const id of event.removedLinks)
    if (links.has(id) && !links.get(id)!.reason) all.push(about(links.get(id)!, 'is down', 'bad'));
  for (const link of event.links) {
    const before = links.get(link.id);
    const wasUp = before !== undefined && !before.reason;
    if (wasUp !== !link.reason)
      all.push(link.reason ? about(link, `is down (${link.reason})`, 'bad') : about(link, 'is up', 'good'));
    else if (wasUp && link.anomalous !== before.anomalous)
      all.push(link.anomalous ? about(link, 'is anomalous', 'bad') : about(link, 'is normal again', 'good'));
    else if (wasUp) {
      const [label, read] = WATCHED.find(([, value]) => value(before) !== value(link)) ?? [];
      if (read) all.push(about(link, `${label} ${read(before) ?? 'none'} to ${read(link) ?? 'none'}`));
    }
  }
  return all.sort((a, b) => +!a.tone - +!b.tone).slice(0, MAX_PER_EVENT);
}
