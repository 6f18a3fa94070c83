// Maximum SID depths, which all protocols list as pairs of a type and a value (RFC 8491 section 2).
import type { Srv6Depths } from '../../ted/segment-routing.js';
import { field, listOf, record, u8 } from '../../wire/codec.js';
import type { Reader } from '../../wire/reader.js';

export interface Msd {
  type: number;
  value: number;
}

/** The most labels that a router can push (RFC 8491 section 5). */
export const BASE_MSD = 1;
/** RFC 9352 section 4. */
const SRV6_TYPES = { segmentsLeft: 41, endPop: 42, encapsulation: 44, endDecapsulation: 45 } as const;
const SRV6_NAMES = Object.keys(SRV6_TYPES) as (keyof Srv6Depths)[];

export const msds = listOf(record<Msd>(field('type', u8), field('value', u8)));

export interface Depths {
  msd?: number;
  srv6Depths?: Srv6Depths;
}

export function depthsOf(all: Msd[] = []): Depths {
  const valueOf = (wanted: number): number | undefined => all.find(({ type }) => type === wanted)?.value;
  const found = SRV6_NAMES.map((name) => [name, valueOf(SRV6_TYPES[name])]).filter(([, value]) => value !== undefined);
  return {
    msd: valueOf(BASE_MSD),
    srv6Depths: found.length > 0 ? (Object.fromEntries(found) as Srv6Depths) : undefined,
  };
}

export const readMsds = (value: Reader): Depths => depthsOf(msds.read(value));

export function msdsOf({ msd, srv6Depths = {} }: Depths): Msd[] {
  const all = [
    { type: BASE_MSD, value: msd },
    ...SRV6_NAMES.map((name) => ({ type: SRV6_TYPES[name], value: srv6Depths[name] })),
  ];
  return all.filter((each): each is Msd => each.value !== undefined);
}
