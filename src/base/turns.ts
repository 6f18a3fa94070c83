// Long work on the main thread goes in turns, between which hellos, keepalives and other requests are served.
import { setImmediate } from 'node:timers/promises';

const TURN_MS = 10;

/** Calls `visit` for each item, and pauses whenever a turn is used up. */
export async function forEachInTurns<T>(items: Iterable<T>, visit: (item: T, index: number) => void): Promise<void> {
  let turnEndMs = performance.now() + TURN_MS;
  let index = 0;
  for (const item of items) {
    visit(item, index++);
    if (performance.now() < turnEndMs) continue;
    await setImmediate();
    turnEndMs = performance.now() + TURN_MS;
  }
}

export async function mapInTurns<T, U>(items: Iterable<T>, convert: (item: T, index: number) => U): Promise<U[]> {
  const converted: U[] = [];
  await forEachInTurns(items, (item, index) => void converted.push(convert(item, index)));
  return converted;
}
