import { useMemo } from 'preact/hooks';
import { type Lsp, MOST_LSPS, openLsp } from '../state/lsps.js';
import { nameOf } from '../state/network.js';
import { bandwidth, duration } from '../ui/format.js';
import { Problem } from '../ui/parts.js';
import { type Column, Table } from '../ui/table.js';
import { constraintsOf } from './constraints.js';
import { useLsps } from './list.js';

const COLUMNS: Column<Lsp>[] = [
  { title: 'Name', value: ({ name }) => name },
  { title: 'State', value: ({ state }) => state },
  { title: 'From', value: ({ from }) => nameOf(from) },
  { title: 'To', value: ({ to }) => nameOf(to) },
  { title: 'Bandwidth', value: (lsp) => lsp.bandwidth, show: bandwidth, unit: 'bit/s' },
  { title: 'Priorities', value: ({ priority, holdPriority }) => `${priority}, hold ${holdPriority}` },
  { title: 'Setup', value: ({ request }) => request.setup ?? 'rsvp-te' },
  { title: 'Constraints', value: constraintsOf },
  { title: 'Colour', value: ({ color }) => color, show: String },
  { title: 'Hops', value: ({ paths }) => paths[0]?.metrics.hops, show: String },
  { title: 'Delay', value: ({ paths }) => paths[0]?.metrics.delayUs, show: duration, unit: 'µs' },
  { title: 'On its router', value: ({ router }) => router?.state },
  { title: 'Reason', value: ({ reason }) => reason?.message },
];

export function LspTable() {
  const { data, problem } = useLsps({ limit: MOST_LSPS });
  const rows = useMemo(() => data?.items ?? [], [data]);
  return (
    <Table noun="LSP" fileName="lsps" rows={rows} columns={COLUMNS} onOpen={({ id }) => openLsp(id)}>
      <Problem
        text={problem ?? (data?.next ? `These are the first ${MOST_LSPS}; cairn lsp list has all.` : undefined)}
      />
    </Table>
  );
}
