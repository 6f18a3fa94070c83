// Application-specific attributes (RFC 9479 sections 4.2 and 4.3).
import type { ApplicationAttributes, LinkAttributes } from '../../ted/model.js';
import type { ApplicationEntry } from '../lsp/model.js';

const RSVP_TE = 'rsvp-te';
const EVERY_APPLICATION = '';

/** One set of attributes for each application that is named, or for all. Those that use the legacy ones have none. */
export function applicationAttributes(entries: ApplicationEntry[]): ApplicationAttributes[] {
  if (entries.length === 0) return [];
  const namesOf = ({ applications }: ApplicationEntry): string[] =>
    applications.length > 0 ? applications : [EVERY_APPLICATION];
  const legacy = new Set(entries.filter((entry) => entry.legacy).flatMap(namesOf));
  const maxBandwidths = new Set(entries.flatMap(({ attributes }) => attributes.maxBandwidth ?? []));
  const byApplication = new Map<string, LinkAttributes>();
  for (const entry of entries) {
    const attributes = { ...entry.attributes };
    if (maxBandwidths.size > 1) delete attributes.maxBandwidth;
    if (entry.applications.some((name) => name !== RSVP_TE)) {
      delete attributes.reservableBandwidth;
      delete attributes.unreservedBandwidth;
    }
    for (const name of namesOf(entry).filter((candidate) => !legacy.has(candidate))) {
      const earlier = byApplication.get(name);
      const srlgs = attributes.srlgs && ascending([...(earlier?.srlgs ?? []), ...attributes.srlgs]);
      byApplication.set(name, { ...attributes, ...earlier, ...(srlgs && { srlgs }) });
    }
  }
  return [...byApplication].map(([name, attributes]) => ({
    applications: name === EVERY_APPLICATION ? [] : [name],
    ...attributes,
  }));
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
