// Names on a canvas over the drawing. sigma's own grid lets them overprint, passes over hubs and clips them at the edge.
import type { Point } from './layout.js';
import type { Scene, SceneNode } from './scene.js';

const FONT = '11.5px system-ui, sans-serif';
const HEIGHT = 15;
const MARGIN = 2;
const MAX_CHARACTERS = 40;
/** Screen area for each label that need not be shown, so that names never bury the links. */
const PIXELS_PER_LABEL = 9000;
/** Where not all can be named, names keep this far apart. */
const CROWDED_SPACING = 9;
/** How many nodes are tried for each label that there is room for. */
const TRIES_PER_LABEL = 4;
/** A label that must be shown moves this far from its node at most, in steps of a line. */
const MAX_STEPS_AWAY = 12;
const MOST_SPARED_LINKS = 30;
const MOST_SPARED_HUBS = 15;
/** Right, left, above, below, then the corners. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
] as const;

interface Box extends Point {
  width: number;
  height: number;
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export interface Labelling {
  /** Those that must be named, then the hubs. */
  ordered: SceneNode[];
  /** Links that a label covers only if it has no other place: those that are lit, then the fullest. */
  spared: [Point, Point][];
}

export function labellingOf({ nodes, links }: Scene): Labelling {
  const ordered = [...nodes.values()].filter(({ label }) => label);
  const spared = [...links.values()].filter(({ look }) => look.isLit || look.isHot);
  return {
    ordered: ordered.sort((a, b) => +b.isLit - +a.isLit || b.degree - a.degree),
    spared: spared
      .sort(({ look: a }, { look: b }) => +!a.isLit - +!b.isLit || b.heat - a.heat)
      .slice(0, MOST_SPARED_LINKS)
      .map(({ from, to }) => [nodes.get(from)!, nodes.get(to)!]),
  };
}

function dotsAlong(from: Point, to: Point): Box[] {
  return [0.15, 0.3, 0.5, 0.7, 0.85].map((share) => ({
    x: from.x + share * (to.x - from.x),
    y: from.y + share * (to.y - from.y),
    width: 1,
    height: 1,
  }));
}

function boxBeside({ x, y }: Point, distance: number, width: number, isFree: (box: Box) => boolean): Box | undefined {
  return SIDES.map(([across, down]): Box => {
    const reach = across && down ? 0.7 * distance : distance;
    return {
      x: x + across * (reach + width / 2) - width / 2,
      y: y + down * (reach + HEIGHT / 2) - HEIGHT / 2,
      width,
      height: HEIGHT,
    };
  }).find(isFree);
}

export function drawLabels(
  canvas: HTMLCanvasElement,
  { ordered, spared }: Labelling,
  onScreen: (point: Point) => Point,
  colors: { label: string; paper: string },
  covered: Box[],
): void {
  const { clientWidth, clientHeight } = canvas;
  canvas.width = clientWidth * devicePixelRatio;
  canvas.height = clientHeight * devicePixelRatio;
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { font: FONT, textBaseline: 'middle', strokeStyle: colors.label, lineWidth: 0.6 });

  const isInside = ({ x, y, width, height }: Box): boolean =>
    x >= 0 && y >= 0 && x + width <= clientWidth && y + height <= clientHeight;
  const room = Math.max(40, (clientWidth * clientHeight) / PIXELS_PER_LABEL);
  const visible: [SceneNode, Point][] = [];
  for (const node of ordered) {
    if (visible.length >= TRIES_PER_LABEL * room) break;
    const point = onScreen(node);
    if (isInside({ ...point, width: 0, height: 0 })) visible.push([node, point]);
  }
  const bodyOf = ([{ size }, { x, y }]: [SceneNode, Point]): Box => ({
    ...{ x: x - size, y: y - size },
    ...{ width: 2 * size, height: 2 * size },
  });
  const taken = [...covered, ...visible.filter(([{ isLit }]) => isLit || visible.length <= room).map(bodyOf)];
  const isFree = (box: Box): boolean => isInside(box) && !taken.some((other) => overlap(box, other));
  const sights = [
    ...visible.slice(0, MOST_SPARED_HUBS).map(bodyOf),
    ...spared.flatMap(([from, to]) => dotsAlong(onScreen(from), onScreen(to))),
  ];
  const isClear = (box: Box): boolean => isFree(box) && !sights.some((other) => overlap(box, other));

  let count = 0;
  for (const [node, point] of visible) {
    const { label, size, isLit } = node;
    if (!isLit && count >= room) break;
    const text = label.length > MAX_CHARACTERS ? `${label.slice(0, MAX_CHARACTERS - 1)}…` : label;
    const width = context.measureText(text).width + 2 * MARGIN;
    for (let step = 0; step <= (isLit ? MAX_STEPS_AWAY : 0); step++) {
      const distance = 1.5 * size + 1 + step * HEIGHT;
      const box = boxBeside(point, distance, width, isClear) ?? boxBeside(point, distance, width, isFree);
      if (!box) continue;
      if (step > 0) drawLeader(context, point, box);
      context.fillStyle = `${colors.paper}d0`;
      context.fillRect(box.x, box.y, width, HEIGHT);
      context.fillStyle = colors.label;
      context.fillText(text, box.x + MARGIN, box.y + HEIGHT / 2);
      const apart = visible.length > room && !isLit ? CROWDED_SPACING : 0;
      taken.push(bodyOf([node, point]), {
        x: box.x - apart,
        y: box.y - apart,
        width: width + 2 * apart,
        height: HEIGHT + 2 * apart,
      });
      count++;
      break;
    }
  }
}

function drawLeader(context: CanvasRenderingContext2D, { x, y }: Point, box: Box): void {
  const within = (value: number, start: number, length: number) => Math.max(start, Math.min(start + length, value));
  context.beginPath();
  context.moveTo(x, y);
  context.lineTo(within(x, box.x, box.width), within(y, box.y, box.height));
  context.stroke();
}
