// A router's label blocks, SIDs, flexible algorithms and locators.
import type { SegmentRouting } from '../../../ted/model.js';
import type { FlexAlgorithmDefinition, Locator } from '../../../ted/segment-routing.js';
import { BASE_MSD } from '../../te/depths.js';
import { distinctDefinitions } from '../../te/flex-algorithm.js';
import type { StoredLsa } from '../lsdb.js';
import { scopeOf } from '../lsa/header.js';
import type { InformationBody, LabelRange, LocatorBody, PrefixesBody } from '../lsa/model.js';
import { areaName } from './keys.js';
import { prefixSidsOf } from './prefixes.js';

/** RFC 9513 sections 6 and 7.1. */
const [ANYCAST, INTRA_AREA_LOCATOR] = [0x80, 1];

/** RFC 9350 section 5.2: one with area scope counts before one with AS scope, and one with link scope not at all. */
export function definitionsOf(lsas: StoredLsa[], version: 2 | 3): FlexAlgorithmDefinition[] | undefined {
  const all = lsas.flatMap(({ body, header, place }): FlexAlgorithmDefinition[] => {
    if (body.kind !== 'router-information' || !body.definitions || scopeOf(header.type, version) === 'link') return [];
    const area = scopeOf(header.type, version) === 'area' ? areaName(place.areaId) : undefined;
    return body.definitions.map((definition) => ({ ...definition, protocol: `ospfv${version}`, area }));
  });
  return distinctDefinitions([...all.filter(({ area }) => area), ...all.filter(({ area }) => !area)], false);
}

export function ownLocators({ locators = [] }: LocatorBody): Locator[] {
  return locators
    .filter(({ routeType }) => routeType === INTRA_AREA_LOCATOR)
    .map(({ prefix, algorithm, options = 0, endSids }) => ({
      prefix,
      algorithm: algorithm || undefined,
      anycast: (options & ANYCAST) !== 0 || undefined,
      sids: endSids,
    }));
}

export function segmentRoutingOf(
  information: InformationBody[],
  prefixLists: PrefixesBody[],
  definitions: FlexAlgorithmDefinition[] | undefined,
): SegmentRouting | undefined {
  const first = <K extends keyof InformationBody>(key: K): InformationBody[K] | undefined =>
    information.find((body) => body[key])?.[key];
  const ranges = (list: LabelRange[] | undefined): SegmentRouting['srgb'] =>
    list?.map(({ start, size }) => ({ start, size }));
  // RFC 7684 section 2.1: where two LSAs have one prefix, that with the lower opaque ID counts.
  const seen = new Set<string>();
  const prefixSids = prefixLists
    .flatMap(prefixSidsOf)
    .filter(({ prefix, algorithm }) => !seen.has(`${prefix} ${algorithm}`) && seen.add(`${prefix} ${algorithm}`));
  if (!first('srgb') && !first('msds') && !first('algorithms') && !definitions && prefixSids.length === 0)
    return undefined;
  // FRR sends its one depth under the reserved type 0.
  const msd =
    first('msds')?.find(({ type }) => type === BASE_MSD) ??
    first('msds')?.find(({ type, value }) => type === 0 && value > 0);
  return {
    srgb: ranges(first('srgb')),
    srlb: ranges(first('srlb')),
    algorithms: first('algorithms')?.filter((algorithm) => algorithm !== 255),
    msd: msd?.value,
    prefixSids,
    definitions,
  };
}
