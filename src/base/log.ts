type LogMethod = (fields: object, message: string) => void;

/** The part of pino that src/ uses. Text from routers and users may go in either argument: the sink escapes it. */
export interface Log {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

const ignore = (): void => {};

export const silentLog: Log = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** For lines that a peer can trigger: at most `burst` in each window, and the next line counts what was left out. */
export function rateLimited(log: Log, burst = 20, windowMs = 10_000): Log {
  let windowStart = -Infinity;
  let written = 0;
  let suppressed = 0;
  const limit =
    (level: keyof Log): LogMethod =>
    (fields, message) => {
      const now = performance.now();
      if (now - windowStart >= windowMs) [windowStart, written] = [now, 0];
      if (++written > burst) {
        suppressed++;
        return;
      }
      log[level](suppressed > 0 ? { ...fields, suppressed } : fields, message);
      suppressed = 0;
    };
  return { debug: log.debug.bind(log), info: limit('info'), warn: limit('warn'), error: limit('error') };
}
