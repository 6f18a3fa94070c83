// The links of a large network, as lines on the backdrop. Software WebGL takes ten seconds a frame for 80,000 of them.
import type { Point } from './layout.js';
import type { LinkLook } from './paint.js';
import type { SceneLink } from './scene.js';

/** A path of many more strokes than this is slow to rasterise. */
const LINES_PER_STROKE = 200;
const CLICK_DISTANCE_PX = 4;

type Locator = (key: string) => Point;

export class PlainLinks {
  /** Rises with each change. */
  version = 0;
  private groups = new Map<string, { look: LinkLook; links: SceneLink[] }>();

  get size(): number {
    return [...this.groups.values()].reduce((sum, { links }) => sum + links.length, 0);
  }

  clear(): void {
    this.touch();
    this.groups = new Map();
  }

  /** Asks for a new drawing, unless there is nothing to draw. */
  touch(): void {
    if (this.groups.size > 0) this.version++;
  }

  add(link: SceneLink): void {
    const { look } = link;
    const key = `${look.color} ${look.size} ${look.gap}`;
    if (!this.groups.get(key)?.links.push(link)) this.groups.set(key, { look, links: [link] });
    this.version++;
  }

  draw(canvas: HTMLCanvasElement, onScreen: Locator): void {
    const context = canvas.getContext('2d')!;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const isOutside = (a: number, b: number, size: number): boolean => Math.max(a, b) < 0 || Math.min(a, b) > size;
    for (const { look, links } of [...this.groups.values()].sort((a, b) => a.look.heat - b.look.heat)) {
      context.strokeStyle = look.color;
      context.lineWidth = look.size;
      context.setLineDash(look.gap ? [look.gap, look.gap] : []);
      for (let start = 0; start < links.length; start += LINES_PER_STROKE) {
        context.beginPath();
        for (const { from, to } of links.slice(start, start + LINES_PER_STROKE)) {
          const [a, b] = [onScreen(from), onScreen(to)];
          if (isOutside(a.x, b.x, width) || isOutside(a.y, b.y, height)) continue;
          context.moveTo(a.x, a.y);
          context.lineTo(b.x, b.y);
        }
        context.stroke();
      }
    }
  }

  /** The id of the link under the pointer. Of its two directions, the one that leaves the nearer end. */
  at({ x, y }: Point, onScreen: Locator): string | undefined {
    let nearest: string | undefined;
    let least = CLICK_DISTANCE_PX;
    for (const { links } of this.groups.values()) {
      for (const { id, from, to } of links) {
        const [a, b] = [onScreen(from), onScreen(to)];
        const [dx, dy] = [b.x - a.x, b.y - a.y];
        const share = Math.max(0, Math.min(1, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy)));
        const distance = Math.hypot(a.x + share * dx - x, a.y + share * dy - y) + share / 1000;
        if (distance < least) [nearest, least] = [id, distance];
      }
    }
    return nearest;
  }
}
