// How printed databases enter the TED.
import { type FeedOpener, inDomain } from '../../ted/facts.js';

/** Which of a router's processes printed a database. The first in the default VRF has neither. */
export interface Origin {
  vrf?: string;
  instance?: string;
  /** Tells apart feeds of one instance. */
  variant?: string;
}

export const nameOfOrigin = ({ vrf, instance, variant }: Origin): string =>
  ['show', variant, instance && `process ${instance}`, vrf && `vrf ${vrf}`].filter(Boolean).join(' ');

/** A VRF has addresses of its own, and so is a domain. The feeds' names sort after those of listeners and captures. */
export function openerFor(ted: FeedOpener, origin: Origin): FeedOpener {
  const domain = inDomain(ted, origin.vrf?.replace(/[^\w.-]/g, '-'));
  return {
    openFeed: (options) =>
      domain.openFeed({
        ...options,
        name: options.name.replace(/\S+$/, () => nameOfOrigin(origin)),
        scope: { ...options.scope, instance: origin.instance },
      }),
  };
}
