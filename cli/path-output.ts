import type { CairnClient, Schemas } from '../api/client/index.js';
import { formatBandwidth, formatDurationUs } from '../src/base/units.js';
import { counted, print, printTable } from './output.js';

type Path = Schemas['Path'];
export type FindName = (nodeId: string) => Promise<string | undefined> | string | undefined;

export function namesFrom(client: CairnClient, at?: string): FindName {
  return async (id) => (await client.GET('/v1/nodes/{id}', { params: { path: { id }, query: { at } } })).data?.name;
}

export async function printAnswer(findName: FindName, answer: Schemas['PathAnswer']): Promise<void> {
  const { paths, reason, destination, disjoint } = answer;
  if (answer.stale) print('The topology is stale: it is the last one known.');
  if (reason) {
    print(`${answer.status === 'undecided' ? 'Undecided' : 'No path'}: ${reason.message}`);
    for (const { message } of reason.relaxations.slice(1)) print(`  or: ${message}`);
    return;
  }
  await printPaths(findName, paths);
  if (destination)
    print(`${destination.node} is the way out, by the ${destination.route.kind} route ${destination.route.prefix}.`);
  if (disjoint) {
    const shared = Object.entries(disjoint.shared).filter(([, items]) => items.length > 0);
    print(
      `Disjoint by: ${disjoint.level}. Shared: ${shared.map(([what, items]) => `${what} ${items.join(', ')}`).join('; ') || 'nothing'}.`,
    );
  }
  if (answer.lastResort) print('It needs a stub or restarting router, or a link that is being shut down.');
  if (answer.optimal === false)
    print(
      `Time ran out before it was proved optimal${answer.lowerBound ? `; none costs less than ${answer.lowerBound}` : ''}.`,
    );
}

export async function printPaths(findName: FindName, paths: Path[]): Promise<void> {
  const names = new Map<string, string | undefined>();
  for (const id of new Set(
    paths.flatMap(({ nodes, segments = [] }) => [...nodes, ...segments.flatMap(({ ends = [] }) => ends)]),
  )) {
    names.set(id, await findName(id));
  }
  const nameOf = (id: string): string => names.get(id) ?? id;
  for (const [index, path] of paths.entries()) {
    if (index > 0) print();
    print(
      `${path.isReturn ? 'Back: ' : path.isBackup ? 'Backup: ' : spreads(path) ? 'Dearest branch: ' : ''}${path.nodes.map(nameOf).join(' > ')}`,
    );
    print(totalsOf(path));
    printTable(
      ['HOP', 'ROUTER', 'ERO'],
      path.ero.map(({ node, address, routerId, interfaceId }, hop) => [
        hop + 1,
        nameOf(node),
        address ?? (routerId && `${routerId} #${interfaceId}`),
      ]),
    );
    const segments = path.segments?.map(
      ({ label, sid, kind, to, ends = [to] }) => `${label ?? sid} (${kind}, ${ends.map(nameOf).join(' or ')})`,
    );
    if (segments) print(`Segments: ${segments.join(', ')}`);
    if (path.compressedSids && path.compressedSids.length < segments!.length)
      print(`Compressed: ${path.compressedSids.join(', ')}`);
    if (spreads(path)) printShares(path);
  }
}

const spreads = ({ shares = {}, links }: Path): boolean => Object.keys(shares).length > links.length;

function printShares({ segments = [], shares = {} }: Path): void {
  printTable(
    ['SEGMENT', 'LINK', 'SHARE'],
    segments.flatMap(({ label, sid, links }) =>
      links.map((id) => [label ?? sid, id, `${Number((100 * shares[id]!).toPrecision(3))} %`]),
    ),
  );
}

function totalsOf({ metrics: { te, igp, algorithm, delayUs, jitterUs, lossPercent, hops, bandwidth } }: Path): string {
  const totals = [
    counted(hops, 'hop'),
    te !== undefined && `TE ${te}`,
    igp !== undefined && `IGP ${igp}`,
    algorithm !== undefined && `algorithm's metric ${algorithm}`,
    delayUs !== undefined && `delay ${formatDurationUs(delayUs)}`,
    jitterUs !== undefined && `jitter ${formatDurationUs(jitterUs)}`,
    lossPercent !== undefined && `loss ${Number(lossPercent.toPrecision(3))} %`,
    bandwidth !== undefined && `${formatBandwidth(bandwidth)} free`,
  ];
  return totals.filter(Boolean).join(', ');
}
