import { unwrap } from '../../api/client/index.js';
import { LspsOnLink } from '../lsps/list.js';
import { draft, handleOf, replaceDraft } from '../paths/request.js';
import { LinkCharts } from '../history/charts.js';
import { simulateFailure } from '../planning/simulate.js';
import { inMaintenance } from '../state/maintenance.js';
import { shown, standIn } from '../state/network.js';
import { client, type Link, type Node } from '../state/session.js';
import { panel, selection } from '../state/view.js';
import { bandwidth, list } from '../ui/format.js';
import { Facts, LinkButton, Problem, useLoaded } from '../ui/parts.js';
import { LinkDetails } from './link.js';

const MAX_LISTED = 100;

export function DetailsPanel() {
  const { kind, id } = selection.value ?? {};
  const node = kind === 'node' ? shown.value.nodes.get(id!) : undefined;
  const link = kind === 'link' ? shown.value.links.get(id!) : undefined;
  const isPreview = standIn.value !== undefined && !standIn.value.at;
  if (!node && !link)
    return (
      <p class="muted">{id ? `${id} is not in this topology.` : 'Click a router or a link, or search for one.'}</p>
    );
  return (
    <>
      {node ? <NodeDetails node={node} /> : <LinkDetails link={link!} />}
      {!isPreview && link && <LinkCharts key={`charts ${id}`} link={link} />}
      {!isPreview && (
        <button
          type="button"
          class="wide"
          onClick={() => simulateFailure(link ? { links: [link.id] } : { nodes: [id!] })}
        >
          What if it fails?
        </button>
      )}
      {!standIn.value && link && <LspsOnLink key={id} linkId={link.id} />}
      {!standIn.value && <Advertisements key={`${kind} ${id}`} subject={node ?? link!} />}
    </>
  );
}

function NodeDetails({ node }: { node: Node }) {
  const { id, segmentRouting: sr, position, prefixes = [] } = node;
  const ranges = (all: { start: number; size: number }[] | undefined) =>
    list(all?.map(({ start, size }) => `${start}–${start + size - 1}`));
  const states = [
    !node.reachable && 'unreachable',
    node.overloaded && 'overloaded',
    inMaintenance.value.nodes.has(id) && 'in maintenance',
    node.stubRouter && 'stub router',
    node.restarting && 'restarting',
  ];
  const pick = (end: 'from' | 'to'): void => {
    replaceDraft({ ...draft.peek(), [end]: handleOf(id) });
    panel.value = 'Path';
  };
  return (
    <>
      <h2>{node.name ?? id}</h2>
      {node.faults?.map(({ message }) => (
        <Problem key={message} text={message} />
      ))}
      {node.kind === 'router' && (
        <div class="row">
          <button type="button" onClick={() => pick('from')}>
            Path from here
          </button>
          <button type="button" onClick={() => pick('to')}>
            Path to here
          </button>
        </div>
      )}
      <Facts
        rows={[
          [node.kind === 'router' ? 'Router' : 'LAN', id],
          ['State', list(states.filter((state) => typeof state === 'string')) ?? 'up'],
          ['Site', node.site],
          ['Addresses', list(node.addresses)],
          ['System ID', node.systemId],
          ['Protocols', list(node.protocols)],
          ['Areas', list(node.areas)],
          ['Position', position && `${position.latitude}°, ${position.longitude}°`],
          ['Capabilities', list(node.capabilities)],
          ['SRGB', ranges(sr?.srgb)],
          ['SRLB', ranges(sr?.srlb)],
          ['SR algorithms', list(sr?.algorithms)],
          ['Segment depth', sr?.msd],
          ['Prefix SIDs', list(sr?.prefixSids?.map(({ prefix, index, label }) => `${prefix} = ${index ?? label}`))],
        ]}
      />
      <h3>Links</h3>
      <ul class="plain">
        {[...shown.value.links.values()]
          .filter(({ from }) => from === id)
          .map((link) => (
            <li key={link.id}>
              <LinkButton id={link.id} /> <span class="muted">{link.reason ?? bandwidth(link.maxBandwidth)}</span>
            </li>
          ))}
      </ul>
      {prefixes.length > 0 && (
        <details>
          <summary>Prefixes ({prefixes.length})</summary>
          <Facts
            rows={prefixes
              .slice(0, MAX_LISTED)
              .map(({ prefix, kind, metric, area }) => [`${prefix} ${area ?? ''}`, `${kind}, metric ${metric ?? 0}`])}
          />
        </details>
      )}
    </>
  );
}

function Advertisements({ subject }: { subject: Node | Link }) {
  const query = { ...('from' in subject ? { link: subject.id } : { node: subject.id }), limit: MAX_LISTED };
  const { data, problem } = useLoaded(() => unwrap(client.value.GET('/v1/lsdb', { params: { query } })), [subject]);
  return (
    <>
      {data && data.items.length > 0 && <h3>Advertisements{data.next && ` (the first ${MAX_LISTED})`}</h3>}
      <Problem text={problem} />
      {data?.items.map(({ id, database, protocol, type, sequence, ageSeconds, body }) => (
        <details key={database + id}>
          <summary>
            {protocol} {type}{' '}
            <span class="muted">
              {sequence !== undefined && `sequence 0x${sequence.toString(16)}, age ${ageSeconds} s`}
            </span>
          </summary>
          <pre>{JSON.stringify(body, null, 1)}</pre>
        </details>
      ))}
    </>
  );
}
