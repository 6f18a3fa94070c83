// With ADD-PATH (RFC 7911) a peer gives several paths for one NLRI, as when two routers describe the same IGP. The
// database wants one: this keeps them all, and passes on the best.
import { toHex } from '../../wire/tlv.js';
import { BgpError } from './codec/errors.js';
import type { Update } from './codec/update.js';

const MAX_PATHS_OF_NLRI = 256;
const DEFAULT_MAX_NLRIS = 2_000_000;

interface Path {
  id: number;
  localPreference: number;
  linkState: Uint8Array | undefined;
}

export class PathSelector {
  /** By NLRI, the best first: by local preference, and then by identifier, so that the order of arrival cannot matter. */
  private readonly paths = new Map<string, Path[]>();

  constructor(private readonly maxNlris = DEFAULT_MAX_NLRIS) {}

  /** The updates that a peer without ADD-PATH would have sent. Throws a BgpError past a limit. */
  select(update: Update): Update[] {
    const { pathIds, announced, withdrawn, linkState, localPreference = 0 } = update;
    if (!pathIds) return [update];
    const attributes = { localPreference, linkState: linkState && Buffer.from(linkState) };
    return [
      ...withdrawn.flatMap((nlri, at) => this.replace(nlri, pathIds.withdrawn[at]!, undefined)),
      ...announced.flatMap((nlri, at) => this.replace(nlri, pathIds.announced[at]!, attributes)),
      { ...update, pathIds: undefined, announced: [], withdrawn: [] },
    ];
  }

  private replace(nlri: Uint8Array, id: number, attributes: Omit<Path, 'id'> | undefined): Update[] {
    const key = toHex(nlri);
    const before = this.paths.get(key) ?? [];
    const after = [...before.filter((path) => path.id !== id), ...(attributes ? [{ id, ...attributes }] : [])];
    const [best] = after.sort((a, b) => b.localPreference - a.localPreference || a.id - b.id);
    if (best) this.paths.set(key, after);
    else this.paths.delete(key);
    if (after.length > MAX_PATHS_OF_NLRI)
      throw new BgpError('too-many-routes', `more than the limit of ${MAX_PATHS_OF_NLRI} paths for one route`);
    if (this.paths.size > this.maxNlris)
      throw new BgpError('too-many-routes', `more than the limit of ${this.maxNlris} routes`);
    if (best === before[0]) return [];
    return best
      ? [{ type: 'update', announced: [nlri], withdrawn: [], linkState: best.linkState }]
      : [{ type: 'update', announced: [], withdrawn: [nlri] }];
  }
}
