// The package's library entry: load files, and compute paths on them, in process.
import { captureConsumers } from './feeds/files/consumers.js';
import { loadFile } from './feeds/files/load.js';
import type { PathAnswer } from './paths/answer.js';
import { computePath } from './paths/compute.js';
import { type PathRequest, pathRequestSchema } from './paths/request.js';
import type { Topology } from './ted/model.js';
import { Ted } from './ted/ted.js';
import { parseOrRefuse } from './base/validation.js';

export { CairnError } from './base/errors.js';
export type { PathAnswer, PathRequest, Topology };

export interface Network {
  /** What the files left in doubt, such as a capture that holds hellos only. */
  readonly warnings: readonly string[];
  /** The document of `GET /v1/topology`. */
  topology(): Topology;
  /** The answer of `POST /v1/paths`, worked out on the calling thread. A bad request throws `CairnError`. */
  computePath(request: PathRequest): PathAnswer;
}

/** Reads captures and topology documents into one network. A file that cannot be read throws `CairnError`. */
export async function loadNetwork(...files: string[]): Promise<Network> {
  const ted = new Ted();
  const consumers = captureConsumers(ted);
  const warnings: string[] = [];
  for (const file of files) warnings.push(...((await loadFile(file, { ted, consumers })).warnings ?? []));
  const snapshot = ted.snapshot();
  return {
    warnings,
    topology: () => JSON.parse(JSON.stringify(snapshot.toTopology())) as Topology,
    computePath: (request) => computePath(snapshot, parseOrRefuse(pathRequestSchema, request)),
  };
}
