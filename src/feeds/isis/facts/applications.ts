// Application-specific attributes (RFC 9479 sections 4.2 and 4.3).
import type { ApplicationAttributes, LinkAttributes } from '../../../ted/model.js';
import type { ApplicationEntry } from '../lsp/model.js';
import { joinAttributes } from './adjacencies.js';

const RSVP_TE = 'rsvp-te';
const FLEX_ALGORITHM = 'flex-algo';
const EVERY_APPLICATION = '';

/**
 * One set of attributes for each application that is named, or for all. Attributes and risk groups come with masks of
 * their own, so an application falls back on the set for all in each of the two separately.
 */
export function applicationAttributes(
  ofLink: ApplicationEntry[],
  ofRisks: ApplicationEntry[],
): ApplicationAttributes[] {
  if (ofLink.length + ofRisks.length === 0) return [];
  const kinds = [ofLink, ofRisks].map(byApplication);
  const names = new Set(kinds.flatMap((kind) => [...kind.keys()]));
  return [...names].flatMap((name) => {
    const [link, risks] = kinds.map((kind) => kind.get(name) ?? kind.get(EVERY_APPLICATION));
    const set = { applications: name === EVERY_APPLICATION ? [] : [name], ...link, ...risks };
    // An empty set serves only to keep an application from the set for all.
    const isNeeded = Object.keys(set).length > 1 || (name !== EVERY_APPLICATION && names.has(EVERY_APPLICATION));
    return isNeeded ? [set] : [];
  });
}

/** An application that uses the legacy attributes has an empty set. Flexible algorithms use them only when told. */
function byApplication(entries: ApplicationEntry[]): Map<string, Omit<ApplicationAttributes, 'applications'>> {
  const namesOf = ({ applications }: ApplicationEntry): string[] =>
    applications.length > 0 ? applications : [EVERY_APPLICATION];
  const legacy = new Set(entries.filter((entry) => entry.legacy).flatMap(namesOf));
  const maxBandwidths = new Set(entries.flatMap(({ attributes }) => attributes.maxBandwidth ?? []));
  const sets = new Map<string, Omit<ApplicationAttributes, 'applications'>>();
  for (const entry of entries) {
    const attributes = { ...entry.attributes };
    if (maxBandwidths.size > 1) delete attributes.maxBandwidth;
    if (entry.applications.some((name) => name !== RSVP_TE)) {
      delete attributes.reservableBandwidth;
      delete attributes.unreservedBandwidth;
    }
    for (const name of namesOf(entry).filter((candidate) => !legacy.has(candidate))) {
      sets.set(name, joinAttributes(sets.get(name) ?? {}, attributes));
    }
  }
  for (const name of legacy) sets.set(name, name === FLEX_ALGORITHM ? { legacy: true } : {});
  return sets;
}

/** What a link's own attributes lack is taken from those for RSVP-TE, else for SR policies, else for all. */
export function attributesForPaths(sets: ApplicationAttributes[]): LinkAttributes {
  const setFor = (name?: string): ApplicationAttributes | undefined =>
    sets.find(({ applications }) => applications[0] === name);
  const chosen: Partial<ApplicationAttributes> = { ...(setFor(RSVP_TE) ?? setFor('sr-policy') ?? setFor()) };
  delete chosen.applications;
  return chosen;
}

export const ascending = (numbers: number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);
