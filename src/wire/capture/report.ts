import type { Log } from '../../base/log.js';
import type { Source, SourceStatus } from '../../base/sources.js';
import type { CaptureReport } from './consumer.js';

const MAX_WARNING_KINDS = 100;

/** One file as a source: what it held, and what was wrong with it. */
export class FileReport implements CaptureReport, Source {
  readonly counters: Record<string, number> = {};
  /** What the content was taken for. */
  format: string | undefined;
  /** Of router output: its dialects and counts, which a person should check. */
  summary: string | undefined;
  private state: SourceStatus['state'] = 'starting';
  private problem: string | undefined;
  private readonly warnings = new Map<string, { message: string; times: number }>();

  constructor(
    private readonly name: string,
    private readonly log: Log,
  ) {}

  setState(state: SourceStatus['state'], problem?: string): void {
    this.state = state;
    this.problem = problem;
  }

  count(counter: string, amount = 1): void {
    this.counters[counter] = (this.counters[counter] ?? 0) + amount;
  }

  warn(kind: string, message: string): void {
    const known = this.warnings.get(kind);
    if (known) {
      known.times++;
    } else if (this.warnings.size < MAX_WARNING_KINDS) {
      this.warnings.set(kind, { message, times: 1 });
      this.log.warn({}, `${this.name}: ${message}`);
    }
  }

  status(): Omit<SourceStatus, 'id'> {
    const { name, state, problem } = this;
    const warnings = [...this.warnings.values()].map(({ message, times }) =>
      times > 1 ? `${message} (${times} times)` : message,
    );
    return {
      kind: 'file',
      name,
      state,
      problem,
      format: this.summary ?? this.format,
      warnings,
      counters: { ...this.counters },
    };
  }
}
