const CHUNK_BITS = 8;
const CHUNK_SIZE = 1 << CHUNK_BITS;
const SMALL_EDIT = 32;

export interface Change<T> {
  id: string;
  /** Absent for an addition. */
  before?: T;
  /** Absent for a removal. */
  after?: T;
}

/**
 * An immutable set of records by id, stored in chunks that versions share, so that both an edit and a comparison cost
 * about as much as what changed. Each id keeps one small integer, its slot, through all tables of a lineage, even while
 * its record is gone: typed arrays elsewhere are indexed by it.
 */
export class Table<T extends { id: string }> implements Iterable<T> {
  private constructor(
    /** Shared by the whole lineage, and only ever added to. */
    private readonly slots: Map<string, number>,
    private readonly chunks: readonly (readonly (T | undefined)[])[],
    readonly size: number,
    /** The slots that a small edit set, and the chunks that it began with: most comparisons are with those. */
    private readonly edit?: { base: object; slots: number[] },
  ) {}

  /** Starts a lineage. */
  static of<T extends { id: string }>(records: Iterable<T> = []): Table<T> {
    return new Table<T>(new Map(), [], 0).with(records);
  }

  /** Tables with the same lineage agree on slots. */
  get lineage(): object {
    return this.slots;
  }

  /** Every record's slot is below this. */
  get slotCount(): number {
    return Math.min(this.slots.size, this.chunks.length * CHUNK_SIZE);
  }

  /** The slot that the id has in this lineage, whether or not this table holds its record. */
  slotOf(id: string): number | undefined {
    return this.slots.get(id);
  }

  at(slot: number): T | undefined {
    return this.chunks[slot >> CHUNK_BITS]?.[slot & (CHUNK_SIZE - 1)];
  }

  get(id: string): T | undefined {
    const slot = this.slots.get(id);
    return slot === undefined ? undefined : this.at(slot);
  }

  /** In slot order, which depends on the order of arrival: sort where the order shows. */
  *[Symbol.iterator](): Iterator<T> {
    for (const chunk of this.chunks) for (const record of chunk) if (record) yield record;
  }

  with(records: Iterable<T>, removedIds: Iterable<string> = []): Table<T> {
    const chunks = [...this.chunks] as (T | undefined)[][];
    let size = this.size;
    const slots: number[] = [];
    const put = (slot: number, record: T | undefined): void => {
      const index = slot >> CHUNK_BITS;
      while (chunks.length <= index) chunks.push(new Array<T | undefined>(CHUNK_SIZE).fill(undefined));
      if (chunks[index] === this.chunks[index]) chunks[index] = [...chunks[index]!];
      const chunk = chunks[index]!;
      size += (record ? 1 : 0) - (chunk[slot & (CHUNK_SIZE - 1)] ? 1 : 0);
      chunk[slot & (CHUNK_SIZE - 1)] = record;
      if (slots.length < SMALL_EDIT && !slots.includes(slot)) slots.push(slot);
    };
    for (const id of removedIds) if (this.get(id)) put(this.slots.get(id)!, undefined);
    for (const record of records) {
      let slot = this.slots.get(record.id);
      if (slot === undefined) this.slots.set(record.id, (slot = this.slots.size));
      put(slot, record);
    }
    if (slots.length === 0) return this;
    const edit = slots.length < SMALL_EDIT ? { base: this.chunks, slots: slots.sort((a, b) => a - b) } : undefined;
    return new Table(this.slots, chunks, size, edit);
  }

  /** A new lineage once most slots belong to ids that are gone; else this table. */
  compacted(): Table<T> {
    return this.slots.size > 2 * this.size + 4096 ? Table.of(this) : this;
  }

  /**
   * Records are compared by identity. The TED keeps a record's identity for as long as its content is the same.
   * Within a lineage it stops soon after it has found `enough`.
   */
  changesSince(older: Table<T>, enough = Infinity): Change<T>[] {
    const changes: Change<T>[] = [];
    const compare = (before: T | undefined, after: T | undefined): void => {
      if (before !== after) changes.push({ id: (after ?? before)!.id, before, after });
    };
    if (older === this) return changes;
    if (older.chunks === this.edit?.base) {
      for (const slot of this.edit.slots) compare(older.at(slot), this.at(slot));
      return changes;
    }
    if (older.slots !== this.slots) {
      for (const record of this) compare(older.get(record.id), record);
      for (const record of older) if (!this.get(record.id)) compare(record, undefined);
      return changes;
    }
    for (let index = 0; index < Math.max(this.chunks.length, older.chunks.length) && changes.length < enough; index++) {
      const before = older.chunks[index];
      const after = this.chunks[index];
      if (before !== after) for (let at = 0; at < CHUNK_SIZE; at++) compare(before?.[at], after?.[at]);
    }
    return changes;
  }
}
