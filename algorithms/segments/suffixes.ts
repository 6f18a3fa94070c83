// The ends of lists that a search has found, and which of them make others needless.
import { isSameSignature, type Step, withSlack } from './problem.js';
import { COST, NARROW, SIGNATURE, STAGE } from './sweep.js';

export interface Merit {
  length: number;
  /** Its length with the node SID of its first router before it. */
  lengthAfterNodeSid: number;
  /** Decides between lists of the same cost and length. */
  blemishes: number;
}

export interface Suffix extends Merit {
  /** Where it can begin: one router, or several that own the anycast SID `entry`. */
  nodes: number[];
  entry?: number;
  /** A row for each of them. */
  rows: number[];
  /** Its first segment, and what follows that. The empty suffix, at the destination, has neither. */
  step?: Step;
  rest?: Suffix;
  isBeaten: boolean;
  isExtended: boolean;
}

const NONE: Suffix[] = [];

/** For an `a` that spends no more than `b`. */
function outranks(a: Merit, b: Merit, isCheaper: boolean): boolean {
  if (a.length > b.length || a.lengthAfterNodeSid > b.lengthAfterNodeSid) return false;
  return (
    isCheaper || a.blemishes <= b.blemishes || (a.length < b.length && a.lengthAfterNodeSid < b.lengthAfterNodeSid)
  );
}

export function stepsOf(suffix: Suffix): Step[] {
  const steps: Step[] = [];
  for (let part = suffix; part.rest; part = part.rest) steps.push(part.step!);
  return steps;
}

/** Keeps a suffix unless `count` others, which all load the network differently, are as good in every respect. */
export class Frontier {
  private readonly byPlace: (Suffix[] | undefined)[];

  constructor(
    private readonly width: number,
    private readonly count: number,
    sidCount: number,
  ) {
    this.byPlace = new Array<undefined>(sidCount);
  }

  isBeaten(suffix: Suffix): boolean {
    let rivals: number[] | undefined;
    for (const other of this.byPlace[placeOf(suffix)] ?? NONE) {
      if (!this.isAsGood(other, suffix)) continue;
      if (this.replaces(other, suffix)) return true;
      // Suffixes for several routers may differ only at one that the traffic never reaches.
      if (suffix.entry !== undefined) continue;
      const signature = other.rows[SIGNATURE]!;
      if (!(rivals ??= []).some((known) => isSameSignature(known, signature))) rivals.push(signature);
      if (rivals.length === this.count) return true;
    }
    return false;
  }

  /** Whether a suffix from the router is as good as one with the router's row and this merit. */
  covers(router: number, rows: Float64Array, merit: Merit): boolean {
    const { width } = this;
    const row = router * width;
    for (const other of this.byPlace[router] ?? NONE) {
      if (other.rows[STAGE] !== rows[row + STAGE]) continue;
      let field = COST;
      while (field < width && other.rows[field]! <= rows[row + field]!) field++;
      if (field === width && outranks(other, merit, other.rows[COST]! < rows[row + COST]!)) return true;
    }
    return false;
  }

  add(suffix: Suffix): void {
    const kept = (this.byPlace[placeOf(suffix)] ?? NONE).filter(
      (other) => !(other.isBeaten = this.isAsGood(suffix, other) && this.replaces(suffix, other)),
    );
    kept.push(suffix);
    this.byPlace[placeOf(suffix)] = kept;
  }

  private isAsGood(a: Suffix, b: Suffix): boolean {
    const { width } = this;
    for (let at = 0; at < b.nodes.length; at++) {
      const [ours, theirs] = [a.nodes.indexOf(b.nodes[at]!) * width, at * width];
      if (ours < 0 || a.rows[ours + STAGE] !== b.rows[theirs + STAGE]) return false;
      // Shares that are not checked yet may turn out too large for one suffix and not for another.
      if (a.rows[ours + NARROW] === 1 && !isSameSignature(a.rows[ours + SIGNATURE]!, b.rows[theirs + SIGNATURE]!))
        return false;
      for (let field = COST; field < width; field++)
        if (a.rows[ours + field]! > withSlack(b.rows[theirs + field]!)) return false;
    }
    return outranks(a, b, b.entry === undefined && withSlack(a.rows[COST]!) < b.rows[COST]!);
  }

  /** Whether `a`, which is as good, makes `b` needless all by itself. */
  private replaces(a: Suffix, b: Suffix): boolean {
    const signatureAt = ({ nodes, rows }: Suffix, node: number): number =>
      rows[nodes.indexOf(node) * this.width + SIGNATURE]!;
    return this.count === 1 || b.nodes.every((node) => isSameSignature(signatureAt(a, node), signatureAt(b, node)));
  }
}

const placeOf = ({ entry, nodes }: Suffix): number => entry ?? nodes[0]!;
