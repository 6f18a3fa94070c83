// Demands from link loads. Many matrices explain the same loads; this finds the one closest, in relative entropy, to a
// gravity model, in which two routers exchange traffic in proportion to all that the one sends and the other receives.
import type { Control } from '../placement/problem.js';
import type { Shares } from './hops.js';

export interface Pair {
  source: number;
  target: number;
  shares: Shares;
}

const SWEEPS = 300;
/** The gravity model is refitted in this many sweeps, and the rest fit the loads alone. */
const GRAVITY_SWEEPS = 200;
/** How far a load gives way where loads contradict each other, as those measured at different moments do. */
const GIVE = 0.003;
/** A link that carries nothing counts as carrying this part of the highest load, since its logarithm is needed. */
const NOTHING = 1e-12;

/** `measured` is by arc, and NaN where there is no figure. A pair that crosses no measured arc gets its gravity alone. */
export function estimateMatrix(
  nodeCount: number,
  pairs: Pair[],
  measured: Float64Array,
  control: Control,
): Float64Array {
  const highest = measured.reduce((most, bits) => (bits > most ? bits : most), 0);
  if (highest === 0) return new Float64Array(pairs.length);
  const rows = rowsOf(pairs, measured, NOTHING * highest);
  const gravity = new Gravity(nodeCount, pairs);
  const matrix = new Float64Array(pairs.length).fill(1);
  const sum = (of: (row: Row) => number): number => rows.reduce((total, row) => total + of(row), 0);
  gravity.scale(matrix, sum((row) => row.load) / sum((row) => row.parts.reduce((a, b) => a + b, 0)) || 0);

  for (let sweep = 0; sweep < SWEEPS && (sweep === 0 || !control.isOutOfTime()); sweep++) {
    if (sweep > 0 && sweep < GRAVITY_SWEEPS) gravity.refit(matrix);
    for (const row of rows) project(matrix, row);
    control.progress(sweep / SWEEPS);
  }
  return matrix;
}

/** One measured arc, with the pairs that cross it. */
interface Row {
  load: number;
  pairs: number[];
  parts: number[];
  /** Its Lagrange multiplier: each pair is its gravity times exp(the sum of part * multiplier). */
  multiplier: number;
}

function rowsOf(pairs: Pair[], measured: Float64Array, least: number): Row[] {
  const rows = Array.from(measured, (load): Row => ({
    load: Math.max(load, least),
    pairs: [],
    parts: [],
    multiplier: 0,
  }));
  pairs.forEach(({ shares: { arcs, parts } }, pair) =>
    arcs.forEach((arc, at) => {
      const row = rows[arc]!;
      if (row.pairs.at(-1) === pair) return void (row.parts[row.parts.length - 1]! += parts[at]!);
      row.pairs.push(pair);
      row.parts.push(parts[at]!);
    }),
  );
  return rows.filter((row) => row.load > 0 && row.pairs.length > 0);
}

/** Scales the pairs that cross an arc until they give its load: one step of the multiplicative method, MART. */
function project(matrix: Float64Array, row: Row): void {
  const { pairs, parts } = row;
  let [load, squares] = [0, 0];
  for (let at = 0; at < pairs.length; at++) {
    const bits = matrix[pairs[at]!]! * parts[at]!;
    load += bits;
    squares += bits * parts[at]!;
  }
  if (!(load > 0)) return;
  const newton = (Math.log(row.load / load) - GIVE * row.multiplier) / (squares / load + GIVE);
  // Growth is convex, so a long step upwards would overshoot.
  const step = Math.min(newton, 2);
  row.multiplier += step;
  const [whole, half] = [Math.exp(step), Math.exp(step / 2)];
  for (let at = 0; at < pairs.length; at++) {
    const part = parts[at]!;
    matrix[pairs[at]!]! *= part === 1 ? whole : part === 0.5 ? half : Math.exp(part * step);
  }
}

/** No router advertises what it sends or receives, so those totals are taken from the estimate as it improves. */
class Gravity {
  private readonly prior: Float64Array;
  private readonly ends: Int32Array[];

  constructor(
    private readonly nodeCount: number,
    pairs: Pair[],
  ) {
    this.prior = new Float64Array(pairs.length).fill(1);
    this.ends = [Int32Array.from(pairs, ({ source }) => source), Int32Array.from(pairs, ({ target }) => target)];
  }

  scale(matrix: Float64Array, factor: number): void {
    matrix.fill(factor);
    this.prior.fill(factor);
  }

  /** Gives the model the matrix's totals. The matrix keeps its ratio to the model. */
  refit(matrix: Float64Array): void {
    const { prior } = this;
    const ratio = matrix.map((bits, pair) => (prior[pair]! > 0 ? bits / prior[pair]! : 0));
    for (const end of this.ends) {
      const [wanted, modelled] = [new Float64Array(this.nodeCount), new Float64Array(this.nodeCount)];
      for (let pair = 0; pair < end.length; pair++) {
        wanted[end[pair]!]! += matrix[pair]!;
        modelled[end[pair]!]! += prior[pair]!;
      }
      for (let pair = 0; pair < end.length; pair++) prior[pair]! *= wanted[end[pair]!]! / modelled[end[pair]!]! || 0;
    }
    for (let pair = 0; pair < matrix.length; pair++) matrix[pair] = prior[pair]! * ratio[pair]!;
  }
}
