// The main figures of whatever is under the pointer.
import { signal } from '@preact/signals';
import { bookedOn, freeOn, measuredPercent } from '../state/load.js';
import { linkName, nameOf, shown } from '../state/network.js';
import { overlay } from '../state/view.js';
import { bandwidth, counted, duration, list, percent } from '../ui/format.js';
import { Facts } from '../ui/parts.js';
import type { Point } from './layout.js';
import type { Item } from './scene.js';
import { foldedSites } from './sites.js';

/** Where it is, as a part of the drawing's width and height. */
export const hovered = signal<(Item & Point) | undefined>(undefined);

function describe({ kind, id }: Item): [title: string, rows: Parameters<typeof Facts>[0]['rows']] {
  if (kind === 'site') return [id, [['Click to open', counted(foldedSites.value.get(id)?.length ?? 0, 'router')]]];
  if (kind === 'node') {
    const { reachable, areas, site } = shown.value.nodes.get(id) ?? {};
    return [
      nameOf(id),
      [
        ['Id', id],
        ['State', !reachable && 'unreachable'],
        ['Site', site],
        ['Areas', list(areas)],
      ],
    ];
  }
  const link = shown.value.links.get(id);
  if (!link) return [id, [['State', 'gone']]];
  const planned = overlay.value.utilization;
  return [
    linkName(link),
    [
      ['Inactive', link.reason],
      [planned?.label ?? '', percent(planned?.percent.get(id))],
      ['Maximum', bandwidth(link.maxBandwidth)],
      ['Measured use', percent(measuredPercent(link), 2)],
      ['Booked', bandwidth(bookedOn(link) || undefined)],
      ['Free to book', bandwidth(freeOn(link))],
      ['Delay', duration(link.delayUs)],
    ],
  ];
}

export function Tooltip() {
  if (!hovered.value) return null;
  const { x, y } = hovered.value;
  const [title, rows] = describe(hovered.value);
  // It opens towards the middle, where there is room.
  const side = (share: number, near: string, far: string) =>
    share < 0.5 ? { [near]: `${100 * share}%` } : { [far]: `${100 - 100 * share}%` };
  return (
    <div class="card tooltip" role="tooltip" style={{ ...side(x, 'left', 'right'), ...side(y, 'top', 'bottom') }}>
      <strong>{title}</strong>
      <Facts rows={rows} />
    </div>
  );
}
