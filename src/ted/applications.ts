import type { ApplicationAttributes, Link } from './model.js';

/**
 * What a link advertises for one application, else for all (RFC 9492 section 12.1); undefined where neither is there.
 * Of several sets the first to give a value counts, but the plain and the extended admin groups may be in different ones.
 */
export function attributesFor(
  { applicationAttributes: all = [] }: Link,
  application: string,
): ApplicationAttributes | undefined {
  const named = all.filter(({ applications }) => applications.includes(application));
  const sets = named.length > 0 ? named : all.filter(({ applications }) => applications.length === 0);
  if (sets.length === 0) return undefined;
  const entries = sets.toReversed().flatMap((set) => Object.entries(set).filter(([, value]) => value !== undefined));
  const joined = Object.fromEntries(entries) as ApplicationAttributes;
  const extended = sets
    .map(({ adminGroups = [] }) => adminGroups.filter((bit) => bit >= 32))
    .find((bits) => bits.length > 0);
  const plain = sets
    .map(({ adminGroups = [] }) => adminGroups.filter((bit) => bit < 32))
    .find((bits) => bits.length > 0);
  if (plain && extended) joined.adminGroups = [...plain, ...extended];
  return joined;
}
