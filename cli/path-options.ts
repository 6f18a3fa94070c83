// A flag for each field of a path request.
import { type Command, InvalidArgumentError } from 'commander';
import type { Schemas } from '../api/client/index.js';
import { parseDurationUs } from '../src/base/units.js';

type Request = Schemas['PathRequestInput'];
type Gmpls = NonNullable<Request['gmpls']>;

export type PathOptions = Pick<
  Request,
  | 'objective'
  | 'bandwidth'
  | 'priority'
  | 'via'
  | 'disjoint'
  | 'allowWeaker'
  | 'bidirectional'
  | 'setup'
  | 'msd'
  | 'ecmp'
  | 'margin'
  | 'algorithm'
  | 'sidProtection'
  | 'unknownMetrics'
> &
  NonNullable<Request['affinity']> &
  Gmpls &
  Partial<
    Record<'maxDelay' | 'maxJitter' | 'maxLoss' | 'maxHops' | 'maxTe' | 'maxIgp' | 'maxUtilization' | 'timeout', number>
  > & {
    excludeNode?: string[];
    excludeLink?: string[];
    excludeSrlg?: number[];
    excludeAnomalous?: boolean;
    partnerFrom?: string;
    partnerTo?: string;
  };

function number(text: string): number {
  if (!/^\d+(\.\d+)?\s*%?$/.test(text)) throw new InvalidArgumentError('Expected a number.');
  return parseFloat(text);
}

const margin = (text: string): number | string => (text.endsWith('%') ? `${number(text)}%` : number(text));

function duration(text: string): number {
  const microseconds = parseDurationUs(text);
  if (microseconds === undefined)
    throw new InvalidArgumentError('Expected a time with its unit, such as 20ms or 900us.');
  return microseconds;
}

/** Router names can hold commas, so these are split only once the topology is at hand: see flags.ts. */
const names = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const groups = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(',')];
const numbers = (text: string, earlier: number[] = []): number[] => [...earlier, ...text.split(',').map(number)];

export function withPathOptions(command: Command): Command {
  return command
    .option('--objective <name>', 'te (default), igp, delay, jitter, loss, hops, or bandwidth for the widest')
    .option('--bandwidth <rate>', 'such as 2.5G or 400M')
    .option('--priority <0-7>', 'the setup priority (default: 7)', number)
    .option('--max-delay <time>', 'such as 20ms', duration)
    .option('--max-jitter <time>', 'such as 900us', duration)
    .option('--max-loss <percent>', 'over the whole path', number)
    .option('--max-hops <count>', 'a LAN is one hop', number)
    .option('--max-te <cost>', 'the total TE metric', number)
    .option('--max-igp <cost>', 'the total IGP metric', number)
    .option('--max-utilization <percent>', 'on each link', number)
    .option('--include-any <groups>', 'admin groups, by number or name, with commas', groups)
    .option('--include-all <groups>', 'admin groups that every link must have', groups)
    .option('--exclude-any <groups>', 'admin groups that no link may have', groups)
    .option('--exclude-node <node>', 'repeatable', names)
    .option('--exclude-link <link>', 'by id, address or ends; repeatable', names)
    .option('--exclude-srlg <numbers>', 'with commas', numbers)
    .option('--exclude-anomalous', 'avoid links with the A bit set')
    .option('--via <node>', 'a waypoint; repeat it in order', names)
    .option('--disjoint <level>', 'a pair that shares no link, node or srlg')
    .option('--partner-from <node>', "where the pair's second path starts")
    .option('--partner-to <node>', "where the pair's second path ends")
    .option('--allow-weaker', 'accept a less disjoint pair if need be')
    .option('--bidirectional', 'co-routed, on the same links both ways')
    .option('--switching <type>', 'GMPLS: psc-1 to psc-4, l2sc, tdm, lsc or fsc')
    .option('--encoding <type>', 'GMPLS: such as ethernet, sdh or lambda')
    .option('--mtu <bytes>', 'GMPLS: the least MTU', number)
    .option('--protection <type>', 'GMPLS: the least protection, such as shared')
    .option('--link-type <number>', 'the encoding type of a Link Descriptor', number)
    .option('--setup <type>', 'rsvp-te (default), sr or srv6')
    .option('--msd <depth>', 'with --setup sr or srv6: the most segments', number)
    .option('--ecmp', 'let segments spread over equal-cost routes')
    .option('--margin <cost>', 'with --ecmp: more cost to accept for fewer segments, such as 20 or 10%', margin)
    .option('--algorithm <number>', "a flexible algorithm's SIDs, links and metric", number)
    .option('--sid-protection <rule>', 'required, preferred, unwanted or forbidden')
    .option('--unknown-metrics <rule>', 'unusable (default) or zero')
    .option('--timeout <time>', 'for hard searches (default: 2s)', duration);
}

/** The group, unless none of its flags was given. */
function ifAny<T extends object>(group: T): T | undefined {
  return Object.values(group).some((value) => value !== undefined) ? group : undefined;
}

export function pathRequestOf(from: string, to: string, options: PathOptions): Request {
  const { objective, bandwidth, priority, via, disjoint, allowWeaker, bidirectional, setup, msd, unknownMetrics } =
    options;
  const { ecmp, margin, algorithm, sidProtection } = options;
  const { includeAny, includeAll, excludeAny, switching, encoding, mtu, protection, linkType } = options;
  return {
    ...{
      from,
      to,
      objective,
      bandwidth,
      priority,
      via,
      disjoint,
      allowWeaker,
      bidirectional,
      setup,
      msd,
      unknownMetrics,
    },
    ...{ ecmp, margin, algorithm, sidProtection },
    affinity: ifAny({ includeAny, includeAll, excludeAny }),
    bounds: ifAny({
      delayUs: options.maxDelay,
      jitterUs: options.maxJitter,
      lossPercent: options.maxLoss,
      hops: options.maxHops,
      te: options.maxTe,
      igp: options.maxIgp,
      utilizationPercent: options.maxUtilization,
    }),
    exclude: ifAny({
      nodes: options.excludeNode,
      links: options.excludeLink,
      srlgs: options.excludeSrlg,
      anomalous: options.excludeAnomalous,
    }),
    partner: ifAny({ from: options.partnerFrom, to: options.partnerTo }),
    gmpls: ifAny({ switching, encoding, mtu, protection, linkType }),
    timeoutMs: options.timeout && Math.ceil(options.timeout / 1000),
  };
}
