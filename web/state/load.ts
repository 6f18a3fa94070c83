// How full a link is. Routers measure traffic and advertise reservations; Cairn knows what it has booked besides.
import { signal } from '@preact/signals';
import { standIn } from './network.js';
import type { Link } from './session.js';

const WEAKEST = 7;

/** By link id, in bit/s. */
export const bookings = signal(new Map<string, number>());

/** Today's bookings say nothing about the past, or about a file. */
export const bookedOn = ({ id }: Link): number | undefined =>
  standIn.value ? undefined : (bookings.value.get(id) ?? 0);

export function freeOn(link: Link): number | undefined {
  const unreserved = link.unreservedBandwidth?.[WEAKEST];
  return unreserved && Math.max(0, unreserved - (bookedOn(link) ?? 0));
}

export function measuredPercent({ utilizedBandwidth, maxBandwidth }: Link): number | undefined {
  return utilizedBandwidth === undefined || !maxBandwidth ? undefined : (100 * utilizedBandwidth) / maxBandwidth;
}

/** Reserved and booked together. Past 100 on a link that is overbooked. */
export function reservedPercent(link: Link): number | undefined {
  const reservable = link.reservableBandwidth ?? link.maxBandwidth;
  const unreserved = link.unreservedBandwidth?.[WEAKEST];
  if (!reservable || unreserved === undefined) return undefined;
  return Math.max(0, (100 * (reservable - unreserved + (bookedOn(link) ?? 0))) / reservable);
}

/** The higher of the two, since either can leave a link without room. */
export function fullnessOf(link: Link): number | undefined {
  const [measured, reserved] = [measuredPercent(link), reservedPercent(link)];
  return measured === undefined || reserved === undefined ? (measured ?? reserved) : Math.max(measured, reserved);
}
