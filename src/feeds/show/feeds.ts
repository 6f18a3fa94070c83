// How printed databases enter the TED.
import type { FeedOpener } from '../../ted/facts.js';

/** Which of a router's processes printed a database. The first in the default VRF has neither. */
export interface Origin {
  vrf?: string;
  instance?: string;
  /** Tells apart feeds of one instance. */
  variant?: string;
}

export const nameOfOrigin = ({ vrf, instance, variant }: Origin): string =>
  ['show', variant, instance && `process ${instance}`, vrf && `vrf ${vrf}`].filter(Boolean).join(' ');

/** Its feeds' names end in the origin, and so come after those of the running network and of captures. */
export function openerFor(ted: FeedOpener, origin: Origin): FeedOpener {
  return {
    openFeed: (options) => ted.openFeed({ ...options, name: options.name.replace(/\S+$/, () => nameOfOrigin(origin)) }),
  };
}
