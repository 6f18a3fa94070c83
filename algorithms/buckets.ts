import { Heap } from './heap.js';

const RING = 128;
/** Beyond it, adding 1 to a number may not change it. */
const LAST_BUCKET = 2 ** 52;
const SAMPLES = 16;
const samples = new Float64Array(SAMPLES);

/**
 * A queue for a sweep that needs no order but the rough one: keys that are near each other come out as they went in (Dial's
 * algorithm). A node that comes out too early comes again, so the distances are exact all the same.
 */
export class Buckets {
  size = 0;
  private scale = 1;
  /** The bucket that is being emptied. Those up to RING after it are in the ring, and the rest wait in `far`. */
  private current = 0;
  private readonly far = new Heap();
  /** By place in the ring: its first entry, or 0; its last. */
  private readonly first = new Int32Array(RING);
  private readonly last = new Int32Array(RING);
  private used = 0;
  private keys = new Float64Array(64);
  /** By entry: its item, and the next entry in its bucket. */
  private links = new Int32Array(128);

  /** Makes it empty, with buckets an eighth as wide as the heavier of these weights. */
  restart(weights: Float64Array): void {
    let found = 0;
    samples.fill(Infinity);
    for (let at = 0; at < SAMPLES; at++) {
      const weight = weights[Math.floor((at * weights.length) / SAMPLES)]!;
      if (weight > 0 && weight < Infinity) samples[found++] = weight;
    }
    this.scale = found > 0 ? 8 / samples.sort()[Math.floor(0.75 * found)]! : 1;
    this.size = this.current = this.used = this.far.size = 0;
    this.first.fill(0);
  }

  /** The key of the item that `pop` gives next. It must be read first. */
  get minKey(): number {
    const { first, far } = this;
    while (first[this.current & (RING - 1)] === 0) {
      this.current = far.size === this.size ? this.bucketOf(far.minKey) : this.current + 1;
      while (far.size > 0 && this.bucketOf(far.minKey) - this.current < RING) this.place(far.minKey, far.pop());
    }
    return this.keys[first[this.current & (RING - 1)]!]!;
  }

  push(key: number, item: number): void {
    this.size++;
    if (this.bucketOf(key) - this.current < RING) this.place(key, item);
    else this.far.push(key, item);
  }

  pop(): number {
    const place = this.current & (RING - 1);
    const entry = this.first[place]!;
    this.first[place] = this.links[2 * entry + 1]!;
    this.size--;
    return this.links[2 * entry]!;
  }

  private bucketOf(key: number): number {
    const bucket = Math.floor(key * this.scale);
    return bucket < LAST_BUCKET ? bucket : LAST_BUCKET;
  }

  private place(key: number, item: number): void {
    const entry = ++this.used;
    if (entry === this.keys.length) this.grow();
    const { first, last, links } = this;
    const place = this.bucketOf(key) & (RING - 1);
    this.keys[entry] = key;
    links[2 * entry] = item;
    links[2 * entry + 1] = 0;
    if (first[place] === 0) first[place] = entry;
    else links[2 * last[place]! + 1] = entry;
    last[place] = entry;
  }

  private grow(): void {
    const { keys, links } = this;
    (this.keys = new Float64Array(2 * keys.length)).set(keys);
    (this.links = new Int32Array(2 * links.length)).set(links);
  }
}
