interface Entry {
  interface: string;
  domain?: string;
}

/** The interfaces of each domain. One that is named by a flag and has settings in the file is one interface. */
export function interfacesByDomain<T extends Entry>(entries: (string | T)[]): Map<string | undefined, (T | Entry)[]> {
  const byName = new Map<string, T | Entry>();
  for (const entry of entries) {
    if (typeof entry !== 'string') byName.set(entry.interface, entry);
    else if (!byName.has(entry)) byName.set(entry, { interface: entry });
  }
  const byDomain = new Map<string | undefined, (T | Entry)[]>();
  for (const entry of byName.values())
    if (!byDomain.get(entry.domain)?.push(entry)) byDomain.set(entry.domain, [entry]);
  return byDomain;
}
