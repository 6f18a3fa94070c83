import { formatIpv4 } from '../../../wire/address.js';

const areaNames = new Map<number, string>([[0, '0.0.0.0']]);

/** One string for each area, which links then share. */
export function areaName(areaId: number): string {
  if (!areaNames.has(areaId) && areaNames.size < 10_000) areaNames.set(areaId, formatIpv4(areaId));
  return areaNames.get(areaId) ?? formatIpv4(areaId);
}

/** OSPFv2 names a LAN by its designated router's address; OSPFv3 by that router's ID and interface ID. */
export function lanKey(areaId: number, designatedRouter: string, interfaceId?: number): string {
  return ['lan', designatedRouter, interfaceId, areaId === 0 ? undefined : `a${areaId}`]
    .filter((part) => part !== undefined)
    .join('-');
}
