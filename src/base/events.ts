import { randomBytes } from 'node:crypto';

export interface LoggedEvent {
  id: string;
  type: string;
  json: string;
}

/**
 * The recent past of `GET /v1/events`. Readers hold only their position, so a slow one costs no memory: it either
 * catches up from here or learns that it cannot.
 */
export class EventLog {
  /** Ids of another process, or of an earlier run, must never look resumable. */
  private readonly epoch = randomBytes(4).toString('hex');
  private readonly events = new Map<number, LoggedEvent>();
  private readonly listeners = new Set<() => void>();
  private newest = 0;
  private size = 0;

  constructor(
    private readonly maxEvents = 10_000,
    private readonly maxCharacters = 16 << 20,
  ) {}

  /** The id to resume from for a reader that is up to date. */
  get lastId(): string {
    return `${this.epoch}-${this.newest}`;
  }

  publish(type: string, data: object): void {
    const json = JSON.stringify({ type, time: new Date().toISOString(), ...data });
    this.events.set(++this.newest, { id: this.lastId, type, json });
    this.size += json.length;
    while (this.events.size > this.maxEvents || this.size > this.maxCharacters) {
      const oldest = this.newest - this.events.size + 1;
      this.size -= this.events.get(oldest)!.json.length;
      this.events.delete(oldest);
    }
    for (const listener of this.listeners) listener();
  }

  /** The event that follows `id`; "none" when there is none yet; "lost" when it is unknown or no longer kept. */
  after(id: string): LoggedEvent | 'none' | 'lost' {
    if (id === this.lastId) return 'none';
    const [epoch, position] = id.split('-');
    return (epoch === this.epoch && this.events.get(Number(position) + 1)) || 'lost';
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}
