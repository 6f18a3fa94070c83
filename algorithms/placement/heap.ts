/** A binary min-heap of integers by key. */
export class Heap {
  size = 0;
  private readonly keys: Float64Array;
  private readonly items: Int32Array;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
    this.items = new Int32Array(capacity);
  }

  get leastKey(): number {
    return this.keys[0]!;
  }

  push(key: number, item: number): void {
    const { keys, items } = this;
    let at = this.size++;
    for (let above = (at - 1) >> 1; at > 0 && keys[above]! > key; at = above, above = (at - 1) >> 1) {
      keys[at] = keys[above]!;
      items[at] = items[above]!;
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const least = items[0]!;
    const last = --this.size;
    const key = keys[last]!;
    let at = 0;
    for (let below = 1; below < last; at = below, below = 2 * at + 1) {
      if (below + 1 < last && keys[below + 1]! < keys[below]!) below++;
      if (keys[below]! >= key) break;
      keys[at] = keys[below]!;
      items[at] = items[below]!;
    }
    keys[at] = key;
    items[at] = items[last]!;
    return least;
  }
}
