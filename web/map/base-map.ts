// Countries from Natural Earth (public domain), which ship with the page.
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import atlasUrl from 'world-atlas/countries-50m.json?url';
import { type Point, project } from './layout.js';

interface Shape {
  outline: Path2D;
  min: Point;
  max: Point;
}

function shapeOf(ring: number[][]): Shape {
  const shape = { outline: new Path2D(), min: { x: Infinity, y: Infinity }, max: { x: -Infinity, y: -Infinity } };
  let last = ring[0]![0]!;
  for (const [longitude, latitude] of ring) {
    // A ring that crosses the date line goes on past it, rather than across the whole map.
    last = longitude! + 360 * Math.round((last - longitude!) / 360);
    const { x, y } = project(last, latitude!);
    shape.outline.lineTo(x, y);
    shape.min = { x: Math.min(shape.min.x, x), y: Math.min(shape.min.y, y) };
    shape.max = { x: Math.max(shape.max.x, x), y: Math.max(shape.max.y, y) };
  }
  return shape;
}

export async function loadBaseMap(): Promise<Shape[]> {
  const atlas = (await (await fetch(atlasUrl)).json()) as Topology<{ countries: GeometryCollection }>;
  return feature(atlas, atlas.objects.countries).features.flatMap(({ geometry }) => {
    const polygons =
      geometry.type === 'MultiPolygon'
        ? geometry.coordinates
        : geometry.type === 'Polygon'
          ? [geometry.coordinates]
          : [];
    return polygons.map(([outer]) => shapeOf(outer!));
  });
}

/** `toScreen` must be a plain scaling and shift, as it is while the camera does not rotate. */
export function drawBaseMap(
  canvas: HTMLCanvasElement,
  shapes: Shape[],
  toScreen: (point: Point) => Point,
  colors: { land: string; border: string },
): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  // This keeps the canvas off the graphics card, which is several times slower at many short lines when it is emulated.
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  const origin = toScreen({ x: 0, y: 0 });
  const scale = (toScreen({ x: 100, y: 0 }).x - origin.x) / 100;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.transform(scale, 0, 0, -scale, origin.x, origin.y);
  Object.assign(context, {
    fillStyle: colors.land,
    strokeStyle: colors.border,
    lineWidth: 1 / scale,
    lineJoin: 'round',
  });
  for (const { outline, min, max } of shapes) {
    if (
      origin.x + scale * max.x < 0 ||
      origin.x + scale * min.x > width ||
      origin.y - scale * min.y < 0 ||
      origin.y - scale * max.y > height
    )
      continue;
    context.fill(outline);
    context.stroke(outline);
  }
}
