// What the TE databases of Junos and Cisco print alike.
import { algorithm, labelRange, unsigned } from '../text/values.js';
import { TeCursor } from './cursor.js';

export const setIgpMetric = ({ openLink }: TeCursor, metric: string): unknown =>
  (openLink.igpMetric ??= unsigned(metric));
export const addSrgb = ({ node }: TeCursor, start: string, size: string): void => {
  const ranges = (node.segmentRouting.srgb ??= []);
  if (!ranges.some((range) => range.start === Number(start))) ranges.push(labelRange(start, size));
};
export const addAlgorithms = ({ node: { segmentRouting } }: TeCursor, list: string): unknown =>
  (segmentRouting.algorithms = [...new Set([...(segmentRouting.algorithms ?? []), ...list.split(',').map(algorithm)])]);
