// The adjacencies of one protocol have a thread of their own, so that no work on the TED or on a request can delay a
// hello or an acknowledgement. It reports what has changed, as bytes, and the main thread decodes and publishes that.
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { CairnError, type ErrorCode } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import type { Source, SourceStatus } from '../../base/sources.js';

export interface InterfaceState {
  status: Omit<SourceStatus, 'id'>;
  blocksReadiness: boolean;
  isSettling: boolean;
}

export interface Report<Update> {
  /** One for each database. */
  updates: Update[];
  /** Absent where the updates are only a part of what has changed. */
  interfaces?: InterfaceState[];
}

/** Something malformed, which decoding found. The interface that it came from counts and logs it. */
export interface Fault {
  link: string;
  message: string;
}

/** The thread's side. */
export interface Listeners<Update, Settings> {
  report(nowMs: number): Report<Update>;
  noteFault(fault: Fault): void;
  replaceKeys(interfaces: Settings[]): void;
  close(): void;
}

/** The main thread's side. */
export interface ListenerThread<Settings> {
  /** One for each interface. */
  sources: Source[];
  replaceKeys(interfaces: Settings[]): void;
  stop(): Promise<void>;
}

type Request<Settings> =
  { type: 'published'; faults: Fault[] } | { type: 'keys'; interfaces: Settings[] } | { type: 'stop' };

type Notice<Update> =
  | ({ type: 'report' } & Report<Update>)
  | { type: 'log'; level: keyof Log; fields: object; message: string }
  | { type: 'refusal'; code: ErrorCode; message: string };

/** What a lone change waits before it is reported. The wait doubles while changes keep coming, as in RFC 8405. */
const FIRST_DELAY_MS = 10;
const LONGEST_DELAY_MS = 320;
/** Timers can change what there is to say. */
const IDLE_REPORT_MS = 500;

/** Counts from 1970, as sequence numbers need, is the same in every thread, and ignores a change of the system's clock. */
export function steadyNow(): number {
  return performance.timeOrigin + performance.now();
}

/** Returns once the listeners run. `entry` is a module that calls `runListeners`. */
export function startThread<Update, Settings>(
  entry: string,
  setup: unknown,
  log: Log,
  publish: (update: Update, nowMs: number) => Fault[],
): Promise<ListenerThread<Settings>> {
  if (process.platform !== 'linux')
    throw new CairnError('invalid-config', 'listening to routers needs Linux; captures can be loaded anywhere');
  const worker = new Worker(entry, { workerData: setup });
  const exited = new Promise((resolve) => worker.once('exit', resolve));
  const ask = (request: Request<Settings>): void => worker.postMessage(request);
  let states: InterfaceState[] = [];
  const sourceAt = (at: number): Source => ({
    status: () => states[at]!.status,
    blocksReadiness: () => states[at]!.blocksReadiness,
    isSettling: () => states[at]!.isSettling,
  });
  const controls: Omit<ListenerThread<Settings>, 'sources'> = {
    replaceKeys: (interfaces) => ask({ type: 'keys', interfaces }),
    stop: async () => void (ask({ type: 'stop' }), await exited),
  };
  // The thread's errors have no listener: without its adjacencies the process must not go on.
  return new Promise((resolve, reject) => {
    worker.on('message', (notice: Notice<Update>) => {
      if (notice.type === 'log') return log[notice.level](notice.fields, notice.message);
      if (notice.type === 'refusal') return reject(new CairnError(notice.code, notice.message));
      ask({ type: 'published', faults: notice.updates.flatMap((update) => publish(update, steadyNow())) });
      const isFirst = states.length === 0;
      states = notice.interfaces ?? states;
      if (isFirst) resolve({ ...controls, sources: states.map((_, at) => sourceAt(at)) });
    });
  });
}

/** `onActivity` is to follow each batch of packets. One report is under way at a time, so a busy reader gets fewer. */
export function runListeners<Setup, Update, Settings>(
  start: (setup: Setup, log: Log, onActivity: () => void) => Listeners<Update, Settings>,
): void {
  const port = parentPort!;
  const tell = (notice: Notice<Update>): void => port.postMessage(notice);
  const logAt = (level: keyof Log) => (fields: object, message: string) =>
    tell({ type: 'log', level, fields, message });
  const log = { debug: logAt('debug'), info: logAt('info'), warn: logAt('warn'), error: logAt('error') };

  let listeners: Listeners<Update, Settings>;
  let timer: NodeJS.Timeout | undefined;
  let [isUnderWay, isPartial, hasNews] = [true, false, false];
  let [delayMs, newsReportedMs] = [FIRST_DELAY_MS, -Infinity];
  const report = (): void => {
    if (hasNews) newsReportedMs = steadyNow();
    [isUnderWay, hasNews] = [true, false];
    const made = listeners.report(steadyNow());
    isPartial = !made.interfaces;
    tell({ type: 'report', ...made });
  };
  const plan = (): void => {
    clearTimeout(timer);
    const isBusy = steadyNow() - newsReportedMs < 2 * delayMs;
    if (hasNews) delayMs = isBusy ? Math.min(2 * delayMs, LONGEST_DELAY_MS) : FIRST_DELAY_MS;
    timer = setTimeout(report, hasNews ? delayMs : IDLE_REPORT_MS);
  };
  const onActivity = (): void => {
    if (hasNews) return;
    hasNews = true;
    if (!isUnderWay) plan();
  };

  try {
    listeners = start(workerData as Setup, log, onActivity);
  } catch (error) {
    if (!(error instanceof CairnError)) throw error;
    return tell({ type: 'refusal', code: error.code, message: error.message });
  }
  port.on('message', (request: Request<Settings>) => {
    if (request.type === 'keys') return listeners.replaceKeys(request.interfaces);
    if (request.type === 'stop') {
      isUnderWay = true;
      clearTimeout(timer);
      listeners.close();
      return port.close();
    }
    for (const fault of request.faults) listeners.noteFault(fault);
    if (isPartial) return report();
    isUnderWay = false;
    plan();
  });
  report();
}
