import { type Logger, pino } from 'pino';
import { printable } from './output.js';

interface Entry {
  level: string;
  time: string;
  msg?: string;
}

/** Logs go to standard error: lines for a person at a terminal, JSON for anything else. */
export function createLog(level: string, forPeople = process.stderr.isTTY): Logger {
  const options = {
    level,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  return pino(options, { write: (line) => void process.stderr.write(forPeople ? readable(line) : line) });
}

function readable(line: string): string {
  const { level, time, msg = '', ...fields } = JSON.parse(line) as Entry;
  const details = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  return `${printable(`${time.slice(11, 19)} ${level.padEnd(5)} ${msg}${details.join('')}`)}\n`;
}
