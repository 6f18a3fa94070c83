// A job's input on its way to a thread. Cloning a large network at once would hold up the main thread; this does not.
import { chunksInTurns } from '../base/turns.js';
import { jsonPieces, LazyList } from '../export/json.js';
import type { Lsp } from '../lsps/model.js';
import type { Topology } from '../ted/model.js';
import { Snapshot } from '../ted/snapshot.js';
import type { Work } from './prepare.js';

export async function pack(snapshot: Snapshot, lsps: Lsp[], work: Work): Promise<Uint8Array[]> {
  const input = {
    topology: {
      nodes: new LazyList(snapshot.nodes, (node) => snapshot.viewOf(node)),
      links: new LazyList(snapshot.links),
    },
    adminGroupNames: [...snapshot.adminGroupNames],
    // A job reads no ERO, and they are most of an LSP.
    lsps: new LazyList(lsps, (lsp) => ({ ...lsp, paths: lsp.paths.map((path) => ({ ...path, ero: [] })) })),
    work: { ...work, demands: new LazyList(work.demands) },
  };
  const pieces: Uint8Array[] = [];
  for await (const text of chunksInTurns(jsonPieces(input))) {
    // Shared memory reaches the thread without a copy.
    const bytes = Buffer.from(new SharedArrayBuffer(Buffer.byteLength(text)));
    bytes.write(text);
    pieces.push(bytes);
  }
  return pieces;
}

export function unpack(pieces: Uint8Array[]): { snapshot: Snapshot; lsps: Lsp[]; work: Work } {
  const input = JSON.parse(Buffer.concat(pieces).toString()) as {
    topology: Partial<Topology>;
    adminGroupNames: [string, number][];
    lsps: Lsp[];
    work: Work;
  };
  return {
    snapshot: Snapshot.of(input.topology).with({ adminGroupNames: new Map(input.adminGroupNames) }),
    lsps: input.lsps,
    work: input.work,
  };
}
