// Log lines for a person at a terminal.
import { type Log, silentLog } from '../src/base/log.js';
import { printable } from './output.js';

export interface Entry {
  level: string;
  /** In ISO 8601. */
  time: string;
  msg?: string;
}

export function readable({ level, time, msg = '', ...fields }: Entry): string {
  const details = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  return `${printable(`${time.slice(11, 19)} ${level.padEnd(5)} ${msg}${details.join('')}`)}\n`;
}

const writerOf = (level: string) => (fields: object, msg: string) =>
  void process.stderr.write(readable({ ...fields, level, time: new Date().toISOString(), msg }));

/** For a command that need not load a logger. */
export const warningLog: Log = { ...silentLog, warn: writerOf('warn'), error: writerOf('error') };
