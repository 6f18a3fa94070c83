import { sameJson } from '../base/same-json.js';
import { byId } from './snapshot.js';
import type { Table } from './table.js';

/** Ids by name for one table. It is built on first use, and follows its lineage from version to version. */
export class NameIndex<T extends { id: string }> {
  private readonly indexes = new WeakMap<object, { table: Table<T>; ids: Map<string, string[]> }>();

  constructor(private readonly namesOf: (record: T) => (string | undefined)[]) {}

  find(table: Table<T>, name: string): T[] {
    let index = this.indexes.get(table.lineage);
    if (!index) {
      this.indexes.set(table.lineage, (index = { table, ids: new Map() }));
      for (const record of table) this.enter(index.ids, record);
    }
    for (const { before, after } of table.changesSince(index.table)) {
      if (before && after && sameJson(this.namesOf(before), this.namesOf(after))) continue;
      if (before) this.withdraw(index.ids, before);
      if (after) this.enter(index.ids, after);
    }
    index.table = table;
    return (index.ids.get(name) ?? []).map((id) => table.get(id)!).sort(byId);
  }

  private enter(ids: Map<string, string[]>, record: T): void {
    for (const name of this.namesOf(record)) {
      if (name === undefined) continue;
      const known = ids.get(name);
      if (!known) ids.set(name, [record.id]);
      else if (known.at(-1) !== record.id) known.push(record.id);
    }
  }

  private withdraw(ids: Map<string, string[]>, record: T): void {
    for (const name of this.namesOf(record)) {
      if (name === undefined) continue;
      const others = ids.get(name)?.filter((id) => id !== record.id) ?? [];
      if (others.length > 0) ids.set(name, others);
      else ids.delete(name);
    }
  }
}
