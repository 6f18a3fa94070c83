/** Sets of names, each under a key. An absent key has none. */
export class SetMap {
  private readonly sets = new Map<string | undefined, Set<string>>();

  keys(): string[] {
    return [...this.sets.keys()] as string[];
  }

  get(key: string | undefined): string[] {
    return [...(this.sets.get(key) ?? [])];
  }

  has(key: string | undefined, name: string): boolean {
    return this.sets.get(key)?.has(name) ?? false;
  }

  add(key: string, name: string): void {
    this.sets.set(key, (this.sets.get(key) ?? new Set<string>()).add(name));
  }

  delete(key: string | undefined, name: string): void {
    const names = this.sets.get(key);
    if (names?.delete(name) && names.size === 0) this.sets.delete(key);
  }
}
