// A traffic matrix: sources down the side, destinations along the top.
import { isIPv4 } from 'node:net';
import { forEachInTurns } from '../../base/turns.js';
import { faultAt, overLimit, quoted, type Warn } from '../../formats/faults.js';
import { NumberReader } from '../../formats/tables/numbers.js';
import { type Cell, placeOf, type Table } from '../../formats/tables/table.js';
import { bandwidthIn } from './cells.js';
import { MAX_DEMANDS, type WrittenDemand } from './schema.js';

const NO_TRAFFIC = /^(|[-–—x]|n\/?a|nan)$/i;
const TOTAL = /^(grand )?(totals?|sum|all)$/i;
const UNIT = /(?<![a-z])([kmgt]?(?:bps|bits?\/s|b\/s)|[kmgt]bits?)(?![a-z])/i;
/** A corner such as "to \ from". */
const SOURCES_ON_TOP = /^(to|dst|dest\w*|target)\W+(from|src|source)/i;

const same = (a: Cell | undefined, b: Cell | undefined): boolean => String(a).toLowerCase() === String(b).toLowerCase();

/** The row below goes on with figures, and starts with one of the titles or stands under a corner. */
export function isMatrixHeader(titles: string[], next: Cell[]): boolean {
  const side = next.findIndex((cell) => cell !== '');
  const [label, ...others] = next.slice(side).map(String);
  const figures = others.filter((cell) => NO_TRAFFIC.test(cell) || (/^[\d.,]/.test(cell) && !isIPv4(cell)));
  const corner = titles[side] ?? '';
  const isUnderCorner = /\D/.test(label ?? '') && (corner === '' || UNIT.test(corner) || /[\\/]/.test(corner));
  const namesItself = titles.some((title) => same(title, label));
  return titles.filter(Boolean).length >= 2 && figures.length > others.length / 2 && (namesItself || isUnderCorner);
}

export async function matrixDemands(table: Table, warn: Warn): Promise<Iterable<WrittenDemand>> {
  const { rows, caption, sheet = '' } = table;
  const side = rows[0]?.cells.findIndex((cell) => cell !== '') ?? 0;
  // R leaves the corner out altogether.
  const titles = rows.some(({ cells }) => same(cells[side], table.titles[side])) ? ['', ...table.titles] : table.titles;
  const corner = titles[side] ?? '';
  const unit = [corner, caption, sheet].map((text) => UNIT.exec(text)?.[1]).find(Boolean) ?? '';
  const isTransposed = SOURCES_ON_TOP.test(corner);
  warn(`a matrix in ${unit || 'bit/s'}, with the ${isTransposed ? 'destinations' : 'sources'} down the side`);

  const numbers = new NumberReader();
  await forEachInTurns(rows, ({ cells }) => cells.slice(side + 1).forEach((cell) => numbers.learnFrom(cell)));

  const demands: WrittenDemand[] = [];
  await forEachInTurns(rows, ({ line, cells }) => {
    const [place, label] = [placeOf(table, line), String(cells[side] ?? '')];
    if (TOTAL.test(label)) return;
    for (let at = side + 1; at < cells.length; at++) {
      const [cell, title = ''] = [cells[at]!, titles[at]];
      if (NO_TRAFFIC.test(String(cell)) || TOTAL.test(title) || same(title, label)) continue;
      if (title === '') throw faultAt(place, `${quoted(cell)} is under no router`);
      const { value: bandwidth, hasUnit } = bandwidthIn(cell, { title, unit }, numbers, place);
      const [from, to] = isTransposed ? [title, label] : [label, title];
      if (bandwidth > 0) demands.push({ place, demand: { from, to, bandwidth }, hasUnit });
    }
    if (demands.length > MAX_DEMANDS) throw overLimit('demands', MAX_DEMANDS);
  });
  return demands;
}
