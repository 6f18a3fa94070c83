// What changed at one moment, with old and new values.
import { type Schemas, unwrap } from '../../api/client/index.js';
import { groupName } from '../state/groups.js';
import { shown } from '../state/network.js';
import { client } from '../state/session.js';
import { bandwidth, duration, percent } from '../ui/format.js';
import { LinkButton, NodeButton, Problem, useLoaded, useOverlay } from '../ui/parts.js';

const MAX_LISTED = 25;
const MAX_CHARACTERS = 160;

type Difference = Schemas['TopologyDiff']['nodes'][number];
type FieldChange = Difference['fields'][number];

const TITLES: Record<string, string> = {
  utilizedBandwidth: 'measured use',
  igpMetric: 'IGP metric',
  teMetric: 'TE metric',
  srlgs: 'SRLGs',
};

const titleOf = (field: string): string =>
  TITLES[field] ?? field.replace(/(Us|Percent)$/, '').replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function textOf(field: string, value: unknown): string {
  if (value === undefined || value === null) return 'none';
  if (Array.isArray(value)) {
    const items = value.map((item) => textOf(field, item));
    return (new Set(items).size === 1 ? items[0]! : items.join(', ')) || 'none';
  }
  if (typeof value !== 'number') return typeof value === 'string' ? value : JSON.stringify(value);
  if (field === 'adminGroups') return groupName(value);
  const show = /Bandwidth$/.test(field)
    ? bandwidth
    : /Us$/.test(field)
      ? duration
      : /Percent$/.test(field)
        ? percent
        : String;
  return show(value)!;
}

function inWords({ field, before, after }: FieldChange): string {
  if (field === 'reachable') return after ? 'is reachable again' : 'became unreachable';
  if (field === 'reason' && !(before && after)) return after ? `went down (${textOf(field, after)})` : 'came up';
  const [old, now] = [before, after].map((value) => {
    const text = textOf(field, value);
    return text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text;
  });
  return `${titleOf(field)} ${old} → ${now}`;
}

const died = ({ change, fields }: Difference): boolean =>
  change === 'removed' ||
  fields.some(({ field, before, after }) => (field === 'reachable' ? !after : field === 'reason' && !before));

function Row({ difference, isLink }: { difference: Difference; isLink: boolean }) {
  const { id, label, change, fields } = difference;
  // An item that dies loses its other fields too, which is no news.
  const telling = died(difference) ? fields.filter(({ field }) => field === 'reachable' || field === 'reason') : fields;
  return (
    <li>
      <span class={`dot ${died(difference) ? 'bad' : ''}`} />
      <span>
        {change === 'removed' ? label : isLink ? <LinkButton id={id} /> : <NodeButton id={id} />}{' '}
        {change === 'changed' ? telling.map(inWords).join('; ') : change === 'added' ? 'appeared' : 'is gone'}
      </span>
    </li>
  );
}

export function Differences({ since, until }: { since: string; until: string }) {
  const { data, problem } = useLoaded(
    () => unwrap(client.value.GET('/v1/history/diff', { params: { query: { since, until } } })),
    [since, until],
  );
  const { nodes = [], links = [] } = data ?? {};
  const idsOf = (differences: Difference[]): string[] => differences.map(({ id }) => id);
  useOverlay(
    () => ({
      marked: idsOf(links.filter(died)),
      stressed: idsOf(links.filter((link) => !died(link) && !shown.peek().links.get(link.id)?.reason)),
      gone: links.filter(({ change }) => change === 'removed'),
    }),
    [data],
  );
  const rows = [...nodes, ...links].sort((a, b) => +died(b) - +died(a));
  return (
    <>
      <Problem text={problem} />
      <h3>What changed then</h3>
      <ul class="plain changes" aria-label="What changed then">
        {rows.slice(0, MAX_LISTED).map((row) => (
          <Row key={`${'from' in row} ${row.id}`} difference={row} isLink={'from' in row} />
        ))}
      </ul>
      {rows.length > MAX_LISTED && <p class="muted">and {rows.length - MAX_LISTED} more</p>}
    </>
  );
}
