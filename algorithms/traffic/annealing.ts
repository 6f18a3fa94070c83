// One choice of metrics, and the steps of simulated annealing from it.
import type { Control } from '../placement/problem.js';
import type { Random } from '../random.js';
import { peakOf } from './hops.js';
import { EcmpLoads } from './loads.js';
import { type Aim, type MetricProblem, type Move, Moves } from './metric-moves.js';

/** All three are relative to the peak. */
export interface Climate {
  /** The higher, the more the fullest links alone count. */
  sharpness: number;
  temperature: number;
  /** Of one changed metric. */
  price: number;
}

/** The network with one failure, or with none. */
interface Scenario extends Aim {
  failed: number[];
  /** By arc: the true load less that of `routes`, as last seen. */
  error: Float64Array;
  kept: { heat: Float64Array; error: Float64Array };
}

/** A move that fails mostly overloads another link. This often, in 100, that link is relieved too before judging. */
const FOLLOW_UP = 30;
const MOST_WATCHED = 8;
const MOST_WATCHED_FIGURES = 2e7;
const MAX_EXPONENT = 600;
/** What `exactLoad` costs for one node and one target, in the units of `work`. */
const EXACT_WORK = 40;

export class Annealing {
  /** About the number of nodes looked at so far: a measure of effort that, unlike time, repeats exactly. */
  work = 0;
  best: { weight: Float64Array; score: number };
  private readonly weight: Float64Array;
  private readonly moves: Moves;
  /** The whole network, then the failures that were worst when last all were tried. */
  private watched: Scenario[];
  /** Takes the weights back to those last kept, from first to last. */
  private back: Move = [];
  private changes = 0;
  private energy = 0;
  private reference = 1;
  private climate: Climate = { sharpness: 1, temperature: 0, price: 0 };

  /** The plan with the lowest `scoreOf` is kept as the best. */
  constructor(
    private readonly problem: MetricProblem,
    private readonly scoreOf: (peak: number, changes: number) => number,
    private readonly random: Random,
  ) {
    this.weight = problem.igp.weight.slice();
    this.moves = new Moves(problem, this.weight, random);
    this.watched = [this.scenario([])];
    this.best = { weight: this.weight.slice(), score: Infinity };
  }

  setClimate(climate: Climate): void {
    this.climate = climate;
    this.reference = this.watchedPeak() || 1;
    this.energy = this.measure();
    this.keep();
  }

  step(): void {
    const { problem, watched, moves, random } = this;
    const allowed = this.energy - this.climate.temperature * Math.log((1 + random(1e6)) / 1e6);
    for (let move = moves.next(watched); move.length > 0; move = moves.relieve(watched)) {
      if (this.changesAfter(move) > problem.maxChanges) break;
      this.apply(move);
      let energy = this.measure();
      if (energy <= allowed && problem.exactLoad) {
        watched.forEach((scenario) => this.correct(scenario));
        energy = this.measure();
      }
      if (energy <= allowed) {
        this.energy = energy;
        this.keep();
        if (problem.failures.length === 0) this.note(this.watchedPeak());
        return;
      }
      if (random(100) >= FOLLOW_UP) break;
    }
    this.undo();
  }

  drawMove(): Move {
    return this.moves.next(this.watched);
  }

  /** Of every link in every watched scenario. The move is not kept. */
  utilizationAfter(move: Move): Float64Array {
    const { capacity } = this.problem;
    const all = new Float64Array(capacity.length * this.watched.length);
    this.apply(move);
    this.watched.forEach(({ routes, error }, at) => {
      for (let arc = 0; arc < capacity.length; arc++) {
        if (capacity[arc]! > 0) all[at * capacity.length + arc] = (routes.load[arc]! + error[arc]!) / capacity[arc]!;
      }
    });
    this.undo();
    this.work += all.length / 8;
    return all;
  }

  takeIfBetter(move: Move): boolean {
    if (this.changesAfter(move) > this.problem.maxChanges) return false;
    const before = this.scoreOf(this.watchedPeak(), this.changes);
    const isBetter = (): boolean => this.scoreOf(this.watchedPeak(), this.changes) < before;
    this.apply(move);
    if (isBetter()) this.watched.forEach((scenario) => this.correct(scenario));
    if (!isBetter()) {
      this.undo();
      return false;
    }
    this.energy = this.measure();
    this.keep();
    if (this.problem.failures.length === 0) this.note(this.watchedPeak());
    return true;
  }

  /** Tries every failure, notes the worst peak, and watches the failures that come nearest to it. */
  sweep(control: Control): void {
    const { failures, igp } = this.problem;
    const whole = this.watched[0]!;
    const [peaks, firstWork]: [number[], number] = [[], whole.routes.work];
    for (const failed of failures) {
      if (control.isOutOfTime()) return;
      for (const arc of failed) whole.routes.setWeight(arc, Infinity);
      peaks.push(this.peakIn(whole));
      whole.routes.undo();
    }
    this.work += whole.routes.work - firstWork;
    const figures = whole.routes.targets.length * (2 * igp.graph.nodeCount + igp.graph.arcCount);
    const room = Math.max(1, Math.min(MOST_WATCHED, Math.floor(MOST_WATCHED_FIGURES / figures)));
    const worst = [...failures.keys()].sort((a, b) => peaks[b]! - peaks[a]!).slice(0, room);
    const known = new Map(this.watched.map((scenario) => [scenario.failed, scenario]));
    this.watched = [whole, ...worst.map((at) => known.get(failures[at]!) ?? this.scenario(failures[at]!))];
    this.note(this.watchedPeak());
  }

  /** Whether these weights could beat the best, as far as the watched failures tell. */
  goTo(weight: Float64Array): boolean {
    this.apply([...weight.entries()].filter(([arc, value]) => value !== this.weight[arc]));
    this.watched.forEach((scenario) => this.correct(scenario));
    this.keep();
    return this.scoreOf(this.watchedPeak(), this.changes) < this.best.score;
  }

  private weightsWithout(failed: number[]): Float64Array {
    const weight = this.weight.slice();
    for (const arc of failed) weight[arc] = Infinity;
    return weight;
  }

  private scenario(failed: number[]): Scenario {
    const { igp, flows, fixed } = this.problem;
    const routes = new EcmpLoads({ ...igp, weight: this.weightsWithout(failed) }, flows, fixed);
    const zeros = (): Float64Array => new Float64Array(fixed.length);
    const scenario = { failed, routes, heat: zeros(), error: zeros(), kept: { heat: zeros(), error: zeros() } };
    this.work += routes.work;
    this.correct(scenario);
    scenario.kept.error.set(scenario.error);
    return scenario;
  }

  private correct({ failed, routes, error }: Scenario): void {
    const exact = this.problem.exactLoad?.(this.weightsWithout(failed));
    exact?.forEach((bits, arc) => (error[arc] = bits - routes.load[arc]!));
    if (exact) this.work += EXACT_WORK * routes.targets.length * this.problem.igp.graph.nodeCount;
  }

  private setWeights(move: Move): void {
    this.changes = this.changesAfter(move);
    for (const [arc, weight] of move) this.weight[arc] = weight;
  }

  private apply(move: Move): void {
    this.back.unshift(...move.map(([arc]): Move[number] => [arc, this.weight[arc]!]));
    this.setWeights(move);
    for (const { routes, failed } of this.watched) {
      const firstWork = routes.work;
      for (const [arc, weight] of move) if (!failed.includes(arc)) routes.setWeight(arc, weight);
      this.work += routes.work - firstWork;
    }
  }

  private undo(): void {
    if (this.back.length === 0) return;
    for (const change of this.back) this.setWeights([change]);
    this.back = [];
    for (const { routes, heat, error, kept } of this.watched) {
      routes.undo();
      heat.set(kept.heat);
      error.set(kept.error);
    }
  }

  private keep(): void {
    this.back = [];
    for (const { routes, heat, error, kept } of this.watched) {
      routes.keep();
      kept.heat.set(heat);
      kept.error.set(error);
    }
    this.moves.noteChanges();
  }

  private changesAfter(move: Move): number {
    const original = this.problem.igp.weight;
    const isChanged = (arc: number, weight: number): number => +(weight !== original[arc]);
    return move.reduce((sum, [arc, to]) => sum + isChanged(arc, to) - isChanged(arc, this.weight[arc]!), this.changes);
  }

  private peakIn({ routes: { load }, error }: Scenario): number {
    return peakOf(this.problem.exactLoad ? load.map((bits, arc) => bits + error[arc]!) : load, this.problem.capacity);
  }

  watchedPeak(): number {
    return Math.max(...this.watched.map((scenario) => this.peakIn(scenario)));
  }

  private note(peak: number): void {
    const score = this.scoreOf(peak, this.changes);
    if (score < this.best.score) this.best = { weight: this.weight.slice(), score };
  }

  /** The energy: a smooth stand-in for the logarithm of the peak, plus the price of the changes. Updates the heat. */
  private measure(): number {
    const { capacity } = this.problem;
    const { sharpness, price } = this.climate;
    let sum = Number.MIN_VALUE;
    for (const { routes, heat, error } of this.watched) {
      for (let arc = 0; arc < heat.length; arc++) {
        const exponent = sharpness * ((routes.load[arc]! + error[arc]!) / capacity[arc]! / this.reference - 1);
        sum += heat[arc] = capacity[arc]! > 0 ? Math.exp(Math.min(MAX_EXPONENT, exponent)) : 0;
      }
      this.work += heat.length / 8;
    }
    return Math.log(sum) / sharpness + price * this.changes;
  }
}
