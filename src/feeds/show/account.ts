// What a file's report says was read, and what was not.
import type { FileReport } from '../../wire/capture/report.js';
import { COMMANDS } from './commands.js';
import { IsisCursor } from './isis/cursor.js';
import { OspfCursor } from './ospf/cursor.js';
import { type Output } from './text/reader.js';

const MAX_LEFTOVER_KINDS = 40;

/** How many of each thing each dialect gave. */
export class Tally {
  private readonly counts = new Map<string, Map<string, number>>();

  constructor(private readonly report: FileReport) {}

  get isEmpty(): boolean {
    return this.counts.size === 0;
  }

  add(dialect: string, thing: string, counter: string, amount = 1): void {
    if (amount === 0) return;
    const things = this.counts.get(dialect) ?? new Map<string, number>();
    this.counts.set(dialect, things.set(thing, (things.get(thing) ?? 0) + amount));
    this.report.count(counter, amount);
  }

  toString(): string {
    const counted = ([thing, count]: [string, number]): string => `${count} ${thing}${count === 1 ? '' : 's'}`;
    return [...this.counts].map(([dialect, things]) => `${dialect}: ${[...things].map(counted).join(', ')}`).join('; ');
  }
}

/** Each kind of line once, with the first of its kind. */
export function leftoversOf(outputs: Output[], report: FileReport): string[] {
  const kinds = new Map<string, { line: number; text: string; times: number }>();
  const strays: number[] = [];
  for (const { leftovers, isEmpty, firstStrayLine } of outputs) {
    const first = firstStrayLine ?? (isEmpty ? [...leftovers.values()][0]?.line : undefined);
    if (first !== undefined) strays.push(first);
    for (const [kind, leftover] of isEmpty ? [] : leftovers) {
      const known = kinds.get(kind);
      kinds.set(kind, known ? { ...known, times: known.times + leftover.times } : leftover);
      report.count('linesNotUnderstood', leftover.times);
    }
  }
  const messages = [...kinds.values()].map(
    ({ line, text, times }) =>
      `line ${line} was not understood${times > 1 ? `, nor ${times - 1} more like it` : ''}: ${JSON.stringify(text)}`,
  );
  const more = messages.splice(MAX_LEFTOVER_KINDS).length;
  if (more > 0) messages.push(`${more} more kinds of line were not understood`);
  if (strays.length > 0)
    messages.push(`text that is no database was skipped, from line ${strays.slice(0, 10).join(', from line ')}`);
  return messages;
}

export function whyEmpty(outputs: Output[]): string {
  const [cursor] = outputs.flatMap(({ cursors }) => [...cursors.values()]).filter(({ vendor }) => COMMANDS[vendor]);
  const { ospf = {}, isis, te } = COMMANDS[cursor?.vendor ?? ''] ?? {};
  const command = cursor instanceof OspfCursor ? (ospf.all ?? ospf.router) : cursor instanceof IsisCursor ? isis : te;
  const examples = '"show ip ospf database router", "show isis database verbose" or "show ted database extensive"';
  return `this router output holds no LSA, LSP or TE link that Cairn can read; paste the text of ${command ? `"${command}"` : `a command such as ${examples}`} (docs/imports.md lists each vendor's)`;
}
