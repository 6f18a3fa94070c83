// The titles under which tables and graphs give what Cairn knows of routers and links.
import { faultAt } from '../../../formats/faults.js';
import {
  type Dimension,
  endTitles,
  FAR_SIDES,
  NEAR_SIDES,
  plainTitle,
  unitReadings,
} from '../../../formats/tables/titles.js';

export interface Column {
  title: string;
  /** From the title, for the values that have none. */
  unit: string;
}

/** For each field: its plain titles, from the surest to the vaguest, and what it measures. */
type Vocabulary<Field extends string> = Record<Field, [titles: string[], dimension?: Dimension]>;

const words = (text: string): string[] => text.split(' ');
const ADDRESS = words('address ip ipaddress ipv4 interfaceip interfaceaddress');
const METRIC = words(
  'igpmetric igpcost isismetric ospfcost ospfmetric isiscost igpweight igp metric linkmetric cost linkcost weight',
);
const inDirection = (ways: string) =>
  METRIC.flatMap((metric) => words(ways).flatMap((way) => [metric + way, way + metric]));

export const END_TITLES = {
  from: [endTitles(NEAR_SIDES)],
  to: [endTitles(FAR_SIDES)],
} satisfies Vocabulary<string>;

export const LINK_TITLES = {
  id: [words('id linkid circuitid circuit linkname link name')],
  igpMetric: [[...METRIC, ...inDirection('ab az atob atoz forward')]],
  reverseMetric: [inDirection('ba za btoa ztoa reverse return')],
  teMetric: [words('temetric tecost teweight te')],
  maxBandwidth: [
    [
      ...words(
        'maxbandwidth maximumbandwidth linkspeedraw capacity linkcapacity bandwidth linkbandwidth bw linkspeed speed portspeed linerate rate cap',
      ),
      '',
    ],
    'bandwidth',
  ],
  bandwidthUnit: [words('capacityunit bandwidthunit linkspeedunits unit units')],
  speedLabel: [words('linklabel')],
  reservableBandwidth: [
    words('reservablebandwidth maxreservablebandwidth reservablebw reservable rsvpbandwidth'),
    'bandwidth',
  ],
  unreservedBandwidth: [words('unreservedbandwidth unreservedbw unreserved'), 'bandwidth'],
  utilizedBandwidth: [words('utilizedbandwidth utilisedbandwidth'), 'bandwidth'],
  delayUs: [words('delay latency onewaydelay onewaylatency linkdelay propagationdelay'), 'duration'],
  jitterUs: [words('jitter delayvariation'), 'duration'],
  distance: [[...words('distance dist length fiberlength fibrelength'), ''], 'distance'],
  lossPercent: [words('loss packetloss'), 'percent'],
  adminGroups: [words('admingroups admingroup affinity affinities')],
  srlgs: [words('srlgs srlg')],
  area: [words('area ospfarea')],
  localAddress: [endTitles(NEAR_SIDES, ADDRESS)],
  remoteAddress: [endTitles(FAR_SIDES, ADDRESS)],
  direction: [words('direction dir')],
  oneWay: [words('oneway unidirectional directed')],
  bothWays: [words('bidirectional bothways twoway')],
  status: [words('status linkstatus operstatus')],
} satisfies Vocabulary<string>;

export const NODE_TITLES = {
  name: [words('label name hostname router routername node nodename device devicename site')],
  address: [words('routerid loopback loopbackip loopbackaddress loopback0 address ip ipaddress')],
  latitude: [words('latitude lat')],
  longitude: [words('longitude lon long lng')],
  x: [['x']],
  y: [['y']],
  pos: [['pos']],
  kind: [['kind']],
  reachable: [['reachable']],
} satisfies Vocabulary<string>;

export type Columns<V> = Partial<Record<keyof V, Column>>;

/** The surest title for each field. Two that are equally sure are refused, at `place`. */
export function findColumns<V extends Vocabulary<string>>(
  vocabulary: V,
  titles: Iterable<string>,
  place?: string,
): Columns<V> {
  const found: Record<string, Column & { rank: number }> = {};
  for (const title of titles) {
    const readings = [{ name: plainTitle(title) || '?', unit: '', dimension: undefined }, ...unitReadings(title)];
    const [match] = readings.flatMap(({ name, unit, dimension }) =>
      Object.entries(vocabulary).flatMap(([field, [known, measures]]) =>
        known.includes(name) && (dimension ?? measures) === measures
          ? [{ field, unit, rank: known.indexOf(name) }]
          : [],
      ),
    );
    if (!match) continue;
    const { field, unit, rank } = match;
    const rival = found[field];
    if (place && rival?.rank === rank)
      throw faultAt(place, `the columns "${rival.title}" and "${title}" mean the same`);
    if (!rival || rank < rival.rank) found[field] = { title, unit, rank };
  }
  return found as Columns<V>;
}
