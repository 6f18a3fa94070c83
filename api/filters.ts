// A filter that the query does not give lets everything through.
import { z } from 'zod';
import { formatIpv4 } from '../src/wire/address.js';

export const nameSchema = z.string().min(1).max(512);

/** As the topology names it: an OSPF area may be given as a number. */
export const areaFilter = nameSchema
  .overwrite((area) => (/^\d{1,10}$/.test(area) && Number(area) < 2 ** 32 ? formatIpv4(Number(area)) : area))
  .optional();

export function is<T>(wanted: T | undefined, value: T | undefined): boolean {
  return wanted === undefined || wanted === value;
}

export function has<T>(wanted: T | undefined, list: T[] = []): boolean {
  return wanted === undefined || list.includes(wanted);
}
