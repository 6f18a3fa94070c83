// `cairn path --load`, straight on the library. Loading the HTTP server would take longer than all the rest.
import { Sources } from '../src/base/sources.js';
import { parseOrRefuse } from '../src/base/validation.js';
import type { PathAnswer } from '../src/paths/answer.js';
import { pathRequestSchema } from '../src/paths/request.js';
import { PathService } from '../src/paths/service.js';
import { applyChanges, changesSchema } from '../src/planning/changes.js';
import { Ted } from '../src/ted/ted.js';
import { startFiles } from './parts/files.js';
import type { FindName } from './path-output.js';
import { warningLog } from './readable-log.js';

export async function openFiles(
  load: string[],
): Promise<{ findName: FindName; ask: (query: object) => Promise<PathAnswer> }> {
  const ted = new Ted();
  await startFiles({ ted, sources: new Sources(), log: warningLog, onStop() {} }, { load }, { follow: false });
  const snapshot = ted.snapshot();
  async function ask(query: object): Promise<PathAnswer> {
    const schema = pathRequestSchema.extend({ changes: changesSchema.optional() });
    // As JSON, so that it is judged as the service would judge it.
    const request = parseOrRefuse(schema, JSON.parse(JSON.stringify(query)));
    const paths = new PathService();
    const changed = request.changes ? applyChanges(snapshot, request.changes) : snapshot;
    return paths.compute(changed, request).finally(() => paths.close());
  }
  return { findName: (id) => snapshot.nodes.get(id)?.name, ask };
}
