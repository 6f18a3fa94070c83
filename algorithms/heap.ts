/** A binary min-heap of integers. An item is never updated: push it again, and skip the stale copy when it comes out. */
export class Heap {
  private keys = new Float64Array(64);
  private items = new Int32Array(64);
  size = 0;

  get minKey(): number {
    return this.keys[0]!;
  }

  push(key: number, item: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, items } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent]! < key) break;
      keys[at] = keys[parent]!;
      items[at] = items[parent]!;
      at = parent;
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const top = items[0]!;
    const size = --this.size;
    const key = keys[size]!;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      // Arithmetic, not a branch: which child is less cannot be predicted. The slot past the end holds `key` itself.
      child += +(keys[child + 1]! < keys[child]!);
      if (key <= keys[child]!) break;
      keys[at] = keys[child]!;
      items[at] = items[child]!;
      at = child;
    }
    keys[at] = key;
    items[at] = items[size]!;
    return top;
  }

  private grow(): void {
    const { keys, items } = this;
    (this.keys = new Float64Array(2 * keys.length)).set(keys);
    (this.items = new Int32Array(2 * items.length)).set(items);
  }
}
