import type { Command } from 'commander';
import { type CairnClient, unwrap } from '../../api/client/index.js';
import { wholeNumber } from '../change-options.js';
import { type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { print, printJson, printTable } from '../output.js';

interface HistoryOptions extends ConnectOptions {
  link?: string;
  since?: string;
  until?: string;
  limit?: number;
}

export function historyCommand(program: Command): void {
  withSourceOptions(program.command('history').description('list when the topology changed, or what one link has been'))
    .option('--link <link>', 'one direction of a link, by id or by the address at its near end')
    .option('--since <time>', 'from this time on, such as 1h, 2026-03-01 or 2026-03-01T14:30:00Z')
    .option('--until <time>', 'up to this time')
    .option('--limit <count>', 'the newest so many (default: 100)', wholeNumber)
    .action((options: HistoryOptions) =>
      withClient(options, async (client) => {
        const next = await (options.link === undefined ? showMoments : showLink)(client, options);
        if (next !== null && !options.json) print('There are earlier ones; raise --limit, or give --until.');
      }),
    );
}

async function showMoments(client: CairnClient, { since, until, limit, json }: HistoryOptions): Promise<string | null> {
  const page = await unwrap(client.GET('/v1/history', { params: { query: { since, until, limit } } }));
  if (json) printJson(page);
  else {
    printTable(
      ['TIME', 'VERSION', 'NODES CHANGED', 'LINKS CHANGED'],
      page.items
        .toReversed()
        .map(({ time, version, changedNodes, changedLinks }) => [time, version, changedNodes, changedLinks]),
    );
  }
  return page.next;
}

async function showLink(
  client: CairnClient,
  { link: id, since, until, limit, json }: HistoryOptions,
): Promise<string | null> {
  const { formatBandwidth, formatDurationUs } = await import('../../src/base/units.js');
  const params = { path: { id: id! }, query: { since, until, limit } };
  const page = await unwrap(client.GET('/v1/links/{id}/history', { params }));
  const bandwidth = (bits?: number): string | undefined => (bits === undefined ? undefined : formatBandwidth(bits));
  if (json) printJson(page);
  else {
    printTable(
      ['TIME', 'STATE', 'IGP', 'TE', 'RESERVABLE', 'UNRESERVED P7', 'UTILISED', 'DELAY'],
      page.items
        .toReversed()
        .map(({ time, link }) => [
          time,
          link ? (link.reason ?? 'up') : 'withdrawn',
          link?.igpMetric,
          link?.teMetric,
          bandwidth(link?.reservableBandwidth),
          bandwidth(link?.unreservedBandwidth?.[7]),
          bandwidth(link?.utilizedBandwidth),
          link?.delayUs === undefined ? undefined : formatDurationUs(link.delayUs),
        ]),
    );
  }
  return page.next;
}
