import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { EXPORT_FORMATS } from '../../src/export/formats.js';
import { type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { counted, print, printableJson, printTable } from '../output.js';

interface TopologyOptions extends ConnectOptions {
  at?: string;
  format?: (typeof EXPORT_FORMATS)[number];
}

export function topologyCommand(program: Command): void {
  withSourceOptions(program.command('topology').description('print the routers and links'))
    .option('--at <time>', 'as it was at this time, such as 1h or 2026-03-01T14:30:00Z')
    .addOption(
      new Option('--format <format>', 'export instead of printing tables').choices(EXPORT_FORMATS).conflicts('json'),
    )
    .action((options: TopologyOptions) =>
      withClient(options, async (client) => {
        const format = options.json ? 'json' : options.format;
        const params = { query: { format, at: options.at } };
        if (format === undefined) return printTopology(await unwrap(client.GET('/v1/topology', { params })));
        const body = await unwrap(client.GET('/v1/topology', { params, parseAs: 'stream' }));
        await pipeline(Readable.fromWeb(body!).setEncoding('utf8').map(printableJson), process.stdout, { end: false });
        if (format !== 'dot' && format !== 'gexf') print();
      }),
    );
}

async function printTopology({
  version,
  stale,
  nodes,
  links,
  inactiveLinks,
}: Schemas['BookedTopology']): Promise<void> {
  const { formatBandwidth, formatDurationUs } = await import('../../src/base/units.js');
  const names = new Map(nodes.map(({ id, name }) => [id, name ?? id]));
  const lans = new Set(nodes.filter(({ kind }) => kind === 'network').map(({ id }) => id));
  const show = (value: number | undefined, format: (value: number) => string): string | undefined =>
    value === undefined ? undefined : format(value);
  const isBooked = links.some(({ bookedBandwidth }) => bookedBandwidth);
  const ifBooked = <T>(...cells: T[]): T[] => (isBooked ? cells : []);
  const fromRouters = (all: Schemas['BookedLink'][]): Schemas['BookedLink'][] =>
    all.filter(({ from }) => !lans.has(from));

  printTable(
    ['NODE', 'NAME', 'KIND', 'AREAS', 'STATE'],
    nodes.map((node) => [node.id, node.name, node.kind, node.areas?.join(' '), node.reachable ? 'up' : 'unreachable']),
  );
  print();
  printTable(
    [
      'FROM',
      'TO',
      'LOCAL',
      'IGP',
      'TE',
      'RESERVABLE',
      'UNRESERVED P7',
      ...ifBooked('BOOKED', 'FREE'),
      'DELAY',
      'GROUPS',
      'SRLGS',
      'STATE',
    ],
    fromRouters([...links, ...inactiveLinks]).map((link) => [
      names.get(link.from),
      names.get(link.to) ?? link.to,
      link.localAddress ?? show(link.localId, (id) => `#${id}`),
      link.igpMetric,
      link.teMetric,
      show(link.reservableBandwidth, formatBandwidth),
      show(link.unreservedBandwidth?.[7], formatBandwidth),
      ...ifBooked(
        show(link.bookedBandwidth, formatBandwidth),
        show(link.freeBandwidth ?? link.unreservedBandwidth?.[7], formatBandwidth),
      ),
      show(link.delayUs, formatDurationUs),
      link.adminGroups?.join(',') || undefined,
      link.srlgs?.join(',') || undefined,
      link.reason ?? 'up',
    ]),
  );
  print();
  const counts = [
    counted(nodes.length - lans.size, 'router'),
    counted(lans.size, 'LAN'),
    counted(fromRouters(links).length, 'link'),
  ];
  print(
    `${counts.join(', ')} and ${fromRouters(inactiveLinks).length} inactive; version ${version}${stale ? ', STALE' : ''}`,
  );
}
