import { type Logger, pino } from 'pino';
import { type Entry, readable } from './readable-log.js';

/** Logs go to standard error: lines for a person at a terminal, JSON for anything else. */
export function createLog(level: string, forPeople = process.stderr.isTTY): Logger {
  const options = {
    level,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  return pino(options, {
    write: (line) => void process.stderr.write(forPeople ? readable(JSON.parse(line) as Entry) : line),
  });
}
