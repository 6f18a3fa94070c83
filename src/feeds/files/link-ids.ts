// Ids for the links that a document gives none. Stored LSPs hold them, so one depends on nothing but its own link.
import { createHash } from 'node:crypto';
import type { FeedOpener } from '../../ted/facts.js';
import type { Link } from '../../ted/model.js';

type WrittenLink = Pick<Link, 'from' | 'to' | 'localAddress' | 'localId'> & { id?: string };

/** For each TED: the ids by those of the first release, "from_to_position", and by their "from_to" alone. */
const formerIds = new WeakMap<FeedOpener, Map<string, string[]>>();

const plain = (text: string): string => text.replace(/[^\w.-]/g, '-');

/** Returns the function that names a document's links, in their order. Only parallel links that look alike are counted. */
export function linkNamer(ted: FeedOpener, links: WrittenLink[]): (link: WrittenLink, position: number) => string {
  const taken = new Set(links.map(({ id }) => id));
  const counts = new Map<string, number>();
  const former = formerIds.get(ted) ?? new Map<string, string[]>();
  formerIds.set(ted, former);

  return ({ from, to, localAddress, localId }, position) => {
    const ends = plain(`${from}_${to}`);
    const own = localAddress ?? (localId === undefined ? undefined : `if${localId}`);
    let base = own === undefined ? ends : plain(`${from}_${own}_${to}`);
    // Names that were made plain, or that hold the separator, could give other ends the same text.
    if (/[^a-z\d.-]/i.test(from + to))
      base += `.${createHash('sha256')
        .update(JSON.stringify([from, to]))
        .digest('hex')
        .slice(0, 6)}`;
    let id: string;
    do {
      const count = (counts.get(base) ?? 0) + 1;
      counts.set(base, count);
      id = count === 1 ? base : `${base}_no${count}`;
    } while (taken.has(id));
    taken.add(id);
    former.set(`${ends}_${position}`, [id]);
    if (!former.get(`${ends}_`)?.push(id)) former.set(`${ends}_`, [id]);
    return id;
  };
}

/** What the first release meant by an id: that link, or, once the document has changed, any between the same ends. */
export function linksFormerlyCalled(ted: FeedOpener, id: string): string[] {
  const former = /_\d+$/.test(id) ? formerIds.get(ted) : undefined;
  return former?.get(id) ?? former?.get(id.replace(/\d+$/, '')) ?? [];
}
