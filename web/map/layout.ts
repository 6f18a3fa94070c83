// Where nodes are drawn: at their positions, where the engineer put them, or else where a force layout does.
import type { Network } from '../state/network.js';
import { recall, remember } from '../state/session.js';
import { type Point, unfold } from './unfold.js';

export type { Point };

export interface LayoutJob {
  nodes: (Point & { fixed: boolean })[];
  edges: [number, number][];
}

/** Mercator, in degrees of longitude. */
export function project(longitude: number, latitude: number): Point {
  const radians = (Math.max(-84, Math.min(84, latitude)) * Math.PI) / 180;
  return { x: longitude, y: (Math.log(Math.tan(Math.PI / 4 + radians / 2)) * 180) / Math.PI };
}

/** The same point for an id every time, so that the layout comes out the same. */
function scatter(id: string, radius: number): Point {
  let hash = 0x811c9dc5;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193) ^ (hash >>> 15);
  const angle = ((hash >>> 16) / 0x10000) * 2 * Math.PI;
  const distance = radius * Math.sqrt(0.05 + (hash & 0xffff) / 0x10000);
  return { x: distance * Math.cos(angle), y: distance * Math.sin(angle) };
}

const MAX_REMEMBERED = 50_000;
const MIN_NODES_TO_UNFOLD = 500;
const HOP_LENGTH = 60;

export class Layout {
  isGeographic = false;
  private readonly saved = new Map(recall<[string, Point][]>('layout') ?? []);
  private points = new Map<string, Point>();
  private worker: Worker | undefined;

  constructor(private readonly onMoved: () => void) {}

  get isSettled(): boolean {
    return !this.worker;
  }

  pointOf(id: string): Point {
    return this.points.get(id)!;
  }

  /** Gives every node a point at once. A node that has one keeps it. */
  place(network: Network): void {
    const { nodes, links } = network;
    const placed = [...nodes.values()].filter(({ position }) => position);
    const isGeographic = placed.length > 0 && 2 * placed.length >= nodes.size;
    if (isGeographic !== this.isGeographic) {
      this.stop();
      this.points = new Map();
    }
    this.isGeographic = isGeographic;
    if (isGeographic)
      for (const { id, position } of placed) this.points.set(id, project(position!.longitude, position!.latitude));
    else
      for (const id of nodes.keys())
        if (!this.points.has(id) && this.saved.has(id)) this.points.set(id, this.saved.get(id)!);
    const missing = new Set([...nodes.keys()].filter((id) => !this.points.has(id)));
    if (missing.size === 0) return;

    // A newcomer starts among those of its neighbours that have a place.
    const around = new Map<string, Point[]>();
    for (const { from, to } of links.values()) {
      if (missing.has(from) && nodes.has(to) && !missing.has(to))
        around.set(from, [...(around.get(from) ?? []), this.pointOf(to)]);
    }
    if (!isGeographic && missing.size >= MIN_NODES_TO_UNFOLD) {
      for (const [id, point] of unfold(network, HOP_LENGTH)) if (!around.has(id)) around.set(id, [point]);
    }
    for (const id of missing) {
      const near = around.get(id) ?? (isGeographic ? [this.pointOf(placed[0]!.id)] : []);
      const offset = scatter(id, isGeographic ? 0.5 : near.length > 0 ? 20 : 10 * Math.sqrt(nodes.size));
      const mean = (axis: keyof Point): number =>
        near.reduce((sum, point) => sum + point[axis] / near.length, offset[axis]);
      this.points.set(id, { x: mean('x'), y: mean('y') });
    }
    if (!isGeographic) this.arrange([...nodes.keys()].sort(), links.values(), (id) => this.saved.has(id));
  }

  move(id: string, point: Point): void {
    this.points.set(id, point);
  }

  /** Remembers where the nodes were dragged to. On the base map, positions belong to the inventory. */
  keep(ids: string[]): void {
    if (!this.isGeographic) this.save(ids);
  }

  forget(): void {
    this.stop();
    this.saved.clear();
    this.points.clear();
    this.save([]);
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private arrange(
    ids: string[],
    links: Iterable<{ from: string; to: string }>,
    isFixed: (id: string) => boolean,
  ): void {
    this.stop();
    const index = new Map(ids.map((id, position) => [id, position]));
    const edges = [...links].flatMap(({ from, to }): LayoutJob['edges'] =>
      index.has(to) ? [[index.get(from)!, index.get(to)!]] : [],
    );
    this.worker = new Worker(new URL('./layout.worker.ts', import.meta.url), { type: 'module' });
    this.worker.onmessage = ({ data: { points, isFinal } }: MessageEvent<{ points: Point[]; isFinal: boolean }>) => {
      ids.forEach((id, position) => isFixed(id) || this.points.set(id, points[position]!));
      if (isFinal) {
        this.stop();
        this.save(ids);
      }
      this.onMoved();
    };
    // Its script cannot be fetched while Cairn is away. The nodes then stay where they are.
    this.worker.onerror = () => {
      this.stop();
      this.onMoved();
    };
    this.worker.postMessage({
      nodes: ids.map((id) => ({ ...this.pointOf(id), fixed: isFixed(id) })),
      edges,
    } satisfies LayoutJob);
  }

  private save(ids: string[]): void {
    const round = (value: number): number => Number(value.toFixed(2));
    for (const id of ids) this.saved.set(id, { x: round(this.pointOf(id).x), y: round(this.pointOf(id).y) });
    remember('layout', [...this.saved].slice(-MAX_REMEMBERED));
  }
}
