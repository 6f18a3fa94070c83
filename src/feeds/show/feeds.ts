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

/** Each process runs its own SPF, and so is an instance. The feeds' names sort after those of listeners and captures. */
export function openerFor(ted: FeedOpener, origin: Origin): FeedOpener {
  const instance = [origin.vrf, origin.instance].filter(Boolean).join(' ') || undefined;
  return {
    openFeed: (options) =>
      ted.openFeed({
        ...options,
        name: options.name.replace(/\S+$/, () => nameOfOrigin(origin)),
        scope: { ...options.scope, instance },
      }),
  };
}
