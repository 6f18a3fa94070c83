import { useMemo } from 'preact/hooks';
import { groupName } from './state/groups.js';
import { bookedOn, bookings, freeOn, measuredPercent, reservedPercent } from './state/load.js';
import { isLan, isRepeat, nameOf, shown } from './state/network.js';
import type { Link, Node } from './state/session.js';
import { reveal } from './state/view.js';
import { bandwidth, duration, list, percent } from './ui/format.js';
import { type Column, Table } from './ui/table.js';

const ROUTER_COLUMNS: Column<Node>[] = [
  { title: 'Name', value: ({ name, id }) => name ?? id },
  { title: 'Id', value: ({ id }) => id },
  {
    title: 'State',
    value: ({ reachable, overloaded }) => (!reachable ? 'unreachable' : overloaded ? 'overloaded' : 'up'),
  },
  { title: 'Areas', value: ({ areas }) => list(areas) },
  { title: 'Protocols', value: ({ protocols }) => list(protocols) },
  {
    title: 'Node SID',
    value: ({ segmentRouting }) => segmentRouting?.prefixSids?.find(({ node }) => node)?.index,
    show: String,
  },
  { title: 'MSD', value: ({ segmentRouting }) => segmentRouting?.msd, show: String },
];

const LINK_COLUMNS: Column<Link>[] = [
  { title: 'From', value: ({ from }) => nameOf(from) },
  { title: 'To', value: ({ to }) => nameOf(to) },
  { title: 'Address', value: ({ localAddress }) => localAddress },
  { title: 'State', value: ({ reason, anomalous }) => reason ?? (anomalous ? 'anomalous' : 'up') },
  { title: 'IGP', value: ({ igpMetric }) => igpMetric, show: String },
  { title: 'TE', value: ({ teMetric }) => teMetric, show: String },
  { title: 'Maximum', value: ({ maxBandwidth }) => maxBandwidth, show: bandwidth, unit: 'bit/s' },
  {
    title: 'Unreserved',
    value: ({ unreservedBandwidth }) => unreservedBandwidth?.[7],
    show: bandwidth,
    unit: 'bit/s at priority 7',
  },
  { title: 'Booked', value: bookedOn, show: bandwidth, unit: 'bit/s' },
  { title: 'Free', value: freeOn, show: bandwidth, unit: 'bit/s' },
  { title: 'Reserved or booked', value: reservedPercent, show: (value) => percent(value, 2), unit: '%' },
  { title: 'Measured use', value: measuredPercent, show: (value) => percent(value, 2), unit: '%' },
  { title: 'Delay', value: ({ delayUs }) => delayUs, show: duration, unit: 'µs' },
  { title: 'Loss', value: ({ lossPercent }) => lossPercent, show: percent, unit: '%' },
  { title: 'Groups', value: ({ adminGroups }) => list(adminGroups?.map(groupName)) },
  { title: 'SRLGs', value: ({ srlgs }) => list(srlgs) },
];

export function RouterTable() {
  const rows = useMemo(() => [...shown.value.nodes.values()].filter(({ kind }) => kind === 'router'), [shown.value]);
  return <Table noun="router" rows={rows} columns={ROUTER_COLUMNS} onOpen={({ id }) => reveal('node', id)} />;
}

export function LinkTable() {
  const rows = useMemo(
    () => [...shown.value.links.values()].filter((link) => !isLan(link.from) && !isRepeat(link)),
    [shown.value, bookings.value],
  );
  return <Table noun="link" rows={rows} columns={LINK_COLUMNS} onOpen={({ id }) => reveal('link', id)} />;
}
