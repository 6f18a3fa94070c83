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

/** Work that yields wherever it may be paused, for callers that can wait and for those that cannot. */
export type Pausable<T> = Generator<void, T>;

export function atOnce<T>(work: Pausable<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** `resume` follows each pause. */
export async function inTurns<T>(work: Pausable<T>, resume?: () => void): Promise<T> {
  for (let turnEndMs = performance.now() + TURN_MS; ;) {
    const step = work.next();
    if (performance.now() >= turnEndMs) {
      await setImmediate();
      resume?.();
      turnEndMs = performance.now() + TURN_MS;
    }
    if (step.done) return step.value;
  }
}

const CHUNK_CHARACTERS = 256 << 10;

/** Joins small pieces of text into chunks, with a pause after each. */
export async function* chunksInTurns(pieces: Iterable<string>): AsyncGenerator<string> {
  let [chunk, turnEndMs] = ['', performance.now() + TURN_MS];
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS && performance.now() < turnEndMs) continue;
    yield chunk;
    await setImmediate();
    [chunk, turnEndMs] = ['', performance.now() + TURN_MS];
  }
  if (chunk) yield chunk;
}

export async function mapInTurns<T, U>(items: Iterable<T>, convert: (item: T, index: number) => U): Promise<U[]> {
  const converted: U[] = [];
  await forEachInTurns(items, (item, index) => void converted.push(convert(item, index)));
  return converted;
}

export const SORTED_AT_ONCE = 4096;

/** A stable merge sort, in a new list. */
export async function sortInTurns<T>(items: Iterable<T>, compare: (a: T, b: T) => number): Promise<T[]> {
  const all = [...items];
  if (all.length <= SORTED_AT_ONCE) return all.sort(compare);
  await setImmediate();
  const right = await sortInTurns(all.splice(all.length >> 1), compare);
  const left = await sortInTurns(all, compare);
  const merged: T[] = [];
  for (let [l, r] = [0, 0]; l < left.length || r < right.length;) {
    const isLeftNext = r === right.length || (l < left.length && compare(left[l]!, right[r]!) <= 0);
    if (merged.push(isLeftNext ? left[l++]! : right[r++]!) % (4 * SORTED_AT_ONCE) === 0) await setImmediate();
  }
  return merged;
}

/** Runs each piece of work once those before it have ended. */
export function queue(): <T>(work: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => {});
    return result;
  };
}
