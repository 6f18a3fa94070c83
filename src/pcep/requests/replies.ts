// The objects of a PCRep (RFC 5440 section 6.5).
import type { Path, Reason } from '../../paths/answer.js';
import type { PathRequest } from '../../paths/request.js';
import { bitsPerSecond } from '../../base/units.js';
import { OBJECTIVE_FUNCTION } from '../capabilities.js';
import { firstOf, objectsOf, type ObjectBodies, type PcepObject } from '../codec/objects.js';
import type { Subobject } from '../codec/subobjects.js';
import { METRICS, SID_DEPTH_METRIC } from './constraints.js';
import type { Request } from '../codec/grammar.js';

/** Our paths are strict, and we keep no order of priority among requests (section 7.4.1). */
function heading({ head, objects }: Request): PcepObject[] {
  const lsp = firstOf(objects, 'lsp');
  return [{ ...head, loose: false }, ...(lsp ? [{ kind: 'lsp', plspId: lsp.plspId } as const] : [])];
}

export function pathReply(request: Request, { objective }: PathRequest, path: Path, hops: Subobject[]): PcepObject[] {
  const objects: PcepObject[] = [...heading(request), { kind: 'ero', hops }];
  if (request.head.supplyObjective) {
    // RFC 5541 section 3.3.
    const name = objective === 'bandwidth' ? 'widest' : objective === 'loss' ? 'minimumLoss' : 'minimumCost';
    objects.push({ kind: 'objectiveFunction', code: OBJECTIVE_FUNCTION[name] });
  }
  // Only those asked for: a client may report them back as what its LSP should minimise.
  for (const type of new Set(objectsOf(request.objects, 'metric').flatMap((it) => (it.computed ? it.type : [])))) {
    const field = METRICS.get(type)?.field;
    const value = type === SID_DEPTH_METRIC ? path.segments?.length : field && path.metrics[field];
    if (value !== undefined) objects.push({ kind: 'metric', type, value });
  }
  return objects;
}

/** With each constraint whose change alone would give a path, at the value that would (section 7.5). */
export function noPathReply(
  request: Request,
  reasons?: ObjectBodies['noPath']['reasons'],
  reason?: Reason,
): PcepObject[] {
  const relaxed = (prefix: string): PathRequest | undefined =>
    reason?.relaxations.find(({ fields }) => fields.length === 1 && fields[0]!.startsWith(prefix))?.request;
  const unmet = request.objects.flatMap((object): PcepObject[] => {
    if (object.kind === 'bandwidth' && !object.existing) {
      const narrower = relaxed('bandwidth');
      return narrower ? [{ kind: 'bandwidth', bandwidth: bitsPerSecond(narrower.bandwidth) }] : [];
    }
    const field = object.kind === 'metric' && object.bound ? METRICS.get(object.type)?.field : undefined;
    if (object.kind === 'metric' && field) {
      const looser = relaxed(`bounds.${field}`);
      return looser ? [{ ...object, value: looser.bounds?.[field] ?? object.value }] : [];
    }
    // RFC 9933 section 5.2.
    if (object.kind === 'lspa' && object.algorithm) return [object];
    const prefix = FIELD_OF[object.kind];
    return prefix && relaxed(prefix) ? [object] : [];
  });
  return [...heading(request), { kind: 'noPath', listsConstraints: unmet.length > 0, reasons }, ...unmet];
}

const FIELD_OF: Partial<Record<PcepObject['kind'], string>> = {
  lspa: 'affinity',
  utilization: 'bounds.utilizationPercent',
  iro: 'via',
  xro: 'exclude',
};
