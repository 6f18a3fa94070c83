/** A directed multigraph in compressed sparse rows. Its arrays are shared with worker threads and never change. */
export interface Graph {
  nodeCount: number;
  arcCount: number;
  tail: Int32Array;
  head: Int32Array;
  /** The arcs that leave node v are firstOut[v] up to firstOut[v + 1]. */
  firstOut: Int32Array;
  /** The arcs that enter node v are inArc[firstIn[v]] up to inArc[firstIn[v + 1]]. */
  firstIn: Int32Array;
  inArc: Int32Array;
  /** The tail of each of those, so that a search backwards reads its memory in order too. */
  inTail: Int32Array;
}

const sharedInts = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

/** The arcs must come sorted by tail. Their order decides between paths of equal cost. */
export function buildGraph(nodeCount: number, tails: ArrayLike<number>, heads: ArrayLike<number>): Graph {
  const arcCount = tails.length;
  const [tail, head, inArc] = [sharedInts(arcCount), sharedInts(arcCount), sharedInts(arcCount)];
  const [firstOut, firstIn] = [sharedInts(nodeCount + 1), sharedInts(nodeCount + 1)];
  tail.set(tails);
  head.set(heads);
  for (let arc = 0; arc < arcCount; arc++) {
    firstOut[tail[arc]! + 1]!++;
    firstIn[head[arc]! + 1]!++;
  }
  for (let node = 0; node < nodeCount; node++) {
    firstOut[node + 1]! += firstOut[node]!;
    firstIn[node + 1]! += firstIn[node]!;
  }
  const next = firstIn.slice();
  for (let arc = 0; arc < arcCount; arc++) inArc[next[head[arc]!]!++] = arc;
  const inTail = sharedInts(arcCount);
  for (let at = 0; at < arcCount; at++) inTail[at] = tail[inArc[at]!]!;
  return { nodeCount, arcCount, tail, head, firstOut, firstIn, inArc, inTail };
}

export function sumOf(weight: Float64Array, arcs: readonly number[]): number {
  let sum = 0;
  for (const arc of arcs) sum += weight[arc]!;
  return sum;
}
