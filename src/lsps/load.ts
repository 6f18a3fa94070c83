// The bookings as operators see them: on each link, and as a finding where they no longer fit.
import { z } from 'zod';
import { forEachInTurns, mapInTurns } from '../base/turns.js';
import { formatBandwidth } from '../base/units.js';
import { type Finding, labelOf, reporterTo } from '../ted/findings.js';
import { type Link, linkSchema, type Topology, topologySchema } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import { bookedOn, isOverbooked } from './bookings.js';
import { type Ledger, PRIORITIES } from './ledger.js';

const WEAKEST = PRIORITIES - 1;

export const bookedLinkSchema = linkSchema
  .extend({
    bookedBandwidth: z.number().optional().describe("What Cairn's LSPs hold on it, and it does not advertise as taken"),
    freeBandwidth: z.number().optional().describe('What that leaves of the unreserved bandwidth at priority 7'),
  })
  .meta({ id: 'BookedLink' });

export const bookedTopologySchema = topologySchema
  .extend({ links: z.array(bookedLinkSchema) })
  .meta({ id: 'BookedTopology' });

/** Without a ledger, as in the past or in a file, nothing is known of bookings. */
export function withLoad(link: Link, ledger: Ledger | undefined): z.infer<typeof bookedLinkSchema> {
  if (!ledger) return link;
  const bookedBandwidth = Math.max(0, Math.round(bookedOn(link, ledger.figuresOf(link.id), WEAKEST)));
  const unreserved = link.unreservedBandwidth?.[WEAKEST];
  return { ...link, bookedBandwidth, freeBandwidth: unreserved && Math.max(0, unreserved - bookedBandwidth) };
}

/** Only where something is booked, so that an idle Cairn gives the very document that it was given. */
export async function withLoads(topology: Topology, ledger: Ledger | undefined): Promise<Topology> {
  if (!ledger?.size) return topology;
  const links = await mapInTurns(topology.links, (link) => (ledger.figuresOf(link.id) ? withLoad(link, ledger) : link));
  return { ...topology, links };
}

export async function findOverbooked(snapshot: Snapshot, ledger: Ledger | undefined): Promise<Finding[]> {
  const findings: Finding[] = [];
  const { name, report } = reporterTo(findings, snapshot);
  await forEachInTurns(ledger?.size ? snapshot.links : [], (link) => {
    const figures = ledger!.figuresOf(link.id);
    const hold = figures && link.unreservedBandwidth?.findLastIndex((_, at) => isOverbooked(link, figures, at));
    if (hold === undefined || hold < 0) return;
    const [booked, unreserved] = [bookedOn(link, figures, hold), link.unreservedBandwidth![hold]!].map(formatBandwidth);
    report(
      'overbooked-link',
      `${labelOf(link, name)}: ${booked} is booked at priority ${hold}, and ${unreserved} unreserved`,
      {
        nodes: [link.from, link.to],
        links: [link.id],
      },
    );
  });
  return findings;
}
