// The flags that describe what-if changes, for `cairn path` and `cairn simulate`.
import { type Command, InvalidArgumentError } from 'commander';
import type { Changes } from '../src/planning/changes.js';
import { parseDurationUs } from '../src/base/units.js';
import { repeated } from './connect.js';

type LinkEdit = NonNullable<Changes['set']>[number];

export interface ChangeOptions {
  failLink?: string[];
  failNode?: string[];
  failSrlg?: number[];
  drainLink?: string[];
  drainNode?: string[];
  drainSrlg?: number[];
  set?: LinkEdit[];
}

export function withChangeOptions(command: Command): Command {
  const srlgs = (text: string, earlier: number[] = []): number[] => [...earlier, ...text.split(',').map(wholeNumber)];
  const edits = (text: string, earlier: LinkEdit[] = []): LinkEdit[] => [...earlier, parseEdit(text)];
  return command
    .option('--fail-link <link>', 'what if this link, by id, address or ends, failed', repeated)
    .option('--fail-node <node>', 'what if this router or LAN failed', repeated)
    .option('--fail-srlg <number>', 'what if every link of this risk group failed', srlgs)
    .option('--drain-link <link>', 'what if this link were shut down gracefully', repeated)
    .option('--drain-node <node>', 'what if this router carried no transit', repeated)
    .option('--drain-srlg <number>', 'what if every link of this risk group were drained', srlgs)
    .option(
      '--set <link,key=value>',
      'what if a link had another te, igp, delay or capacity: l3,te=50,capacity=40G',
      edits,
    );
}

/** Nothing, where no such flag was given. */
export function changesOf(options: ChangeOptions): Changes | undefined {
  const ifAny = <T extends object>(fields: T): T | undefined =>
    Object.values(fields).some(Boolean) ? fields : undefined;
  return ifAny({
    fail: ifAny({ links: options.failLink, nodes: options.failNode, srlgs: options.failSrlg }),
    drain: ifAny({ links: options.drainLink, nodes: options.drainNode, srlgs: options.drainSrlg }),
    set: options.set,
  });
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new InvalidArgumentError(`"${text}" is not a whole number.`);
  return Number(text);
}

function parseEdit(text: string): LinkEdit {
  const [link = '', ...settings] = text.split(',').map((part) => part.trim());
  if (settings.length === 0) throw new InvalidArgumentError('Write the link and then what changes: l3,te=50.');
  const edit: LinkEdit = { link };
  for (const setting of settings) {
    const [, key = '', value = ''] = /^([^=]*?)\s*(?:=\s*(.*))?$/s.exec(setting)!;
    switch (key.toLowerCase()) {
      case 'te':
        edit.teMetric = wholeNumber(value);
        break;
      case 'igp':
        edit.igpMetric = wholeNumber(value);
        break;
      case 'delay':
        edit.delayUs = parseDurationUs(value);
        if (edit.delayUs === undefined) throw new InvalidArgumentError(`"${value}" is not a delay such as 5ms.`);
        break;
      case 'capacity':
        edit.capacity = value;
        break;
      case 'one-way':
        edit.oneWay = true;
        break;
      default:
        throw new InvalidArgumentError(`"${key}" is none of te, igp, delay, capacity and one-way.`);
    }
  }
  return edit;
}
