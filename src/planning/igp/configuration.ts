// Metric changes as router configuration. Each router's lines follow a comment with its name.
import type { Link } from '../../ted/model.js';
import { type Igp, igpOf, isBackbone, type LinkScope, scopesOf } from '../../ted/scope.js';
import type { NumberedNetwork } from '../network.js';
import type { OptimizationResult } from '../results.js';

interface Change {
  link: Link;
  igpMetric: number;
}

/** One interface's metric in one scope. */
interface Setting {
  name: string;
  metric: number;
  area: string;
  level: 1 | 2;
  /** In IS-IS's topology for IPv6. */
  isIpv6: boolean;
}

type Dialect = { comment: string } & Record<Igp, (setting: Setting) => string[]>;

/** The IGP does not carry a process's name. */
const xrOspf =
  (protocol: string) =>
  ({ name, metric, area }: Setting) => [`router ${protocol} PROCESS area ${area} interface ${name} cost ${metric}`];
const junosOspf =
  (protocol: string) =>
  ({ name, metric, area }: Setting) => [`set protocols ${protocol} area ${area} interface ${name} metric ${metric}`];

const DIALECTS = {
  frr: {
    comment: '!',
    ospfv2: ({ name, metric }) => [`interface ${name}`, ` ip ospf cost ${metric}`, 'exit'],
    ospfv3: ({ name, metric }) => [`interface ${name}`, ` ipv6 ospf6 cost ${metric}`, 'exit'],
    isis: ({ name, metric, level }) => [`interface ${name}`, ` isis metric level-${level} ${metric}`, 'exit'],
  },
  iosxr: {
    comment: '!',
    ospfv2: xrOspf('ospf'),
    ospfv3: xrOspf('ospfv3'),
    isis: ({ name, metric, level, isIpv6 }) => [
      `router isis PROCESS interface ${name} address-family ${isIpv6 ? 'ipv6' : 'ipv4'} unicast metric ${metric} level ${level}`,
    ],
  },
  junos: {
    comment: '#',
    ospfv2: junosOspf('ospf'),
    ospfv3: junosOspf('ospf3'),
    isis: ({ name, metric, level, isIpv6 }) => [
      `set protocols isis interface ${name} level ${level} ${isIpv6 ? 'ipv6-unicast-metric' : 'metric'} ${metric}`,
    ],
  },
} satisfies Record<string, Dialect>;

/** Names come from routers and files, and must not end a comment or add a word to a command. */
const asComment = (text: string): string => text.replace(/[^\p{L}\p{N} .,:/_+@()>-]/gu, '_');
const asWord = (text: string | undefined): string | undefined =>
  text !== undefined && /^\w[\w./:-]*$/.test(text) ? text : undefined;

export function configurationOf(network: NumberedNetwork, changes: Change[]): OptimizationResult['configuration'] {
  const write = (dialect: Dialect): string =>
    changes
      .flatMap((change, at) => [
        ...(change.link.from === changes[at - 1]?.link.from
          ? []
          : [`${dialect.comment} Router ${asComment(network.nameOf(change.link.from))}`]),
        ...linesOf(network, change, dialect),
      ])
      .map((line) => `${line}\n`)
      .join('');
  return { frr: write(DIALECTS.frr), iosxr: write(DIALECTS.iosxr), junos: write(DIALECTS.junos) };
}

/** Where the interface's name is not known, the lines are commented out, so that pasting them does no harm. */
function linesOf(network: NumberedNetwork, { link, igpMetric: metric }: Change, dialect: Dialect): string[] {
  const name = asWord(link.interface);
  const inScope = (scope: LinkScope): string[] =>
    dialect[igpOf(scope)]({
      name: name ?? 'INTERFACE',
      metric,
      area: asWord(scope.area) ?? (scope.area === undefined ? '0.0.0.0' : 'AREA'),
      level: isBackbone(scope) || scope.area === undefined ? 2 : 1,
      isIpv6: Boolean(scope.topology),
    });
  const lines = [...new Set(scopesOf(link).map((scope) => inScope(scope).join('\n')))].flatMap((text) =>
    text.split('\n'),
  );
  const where = link.localAddress ?? (link.localId === undefined ? `link ${link.id}` : `index ${link.localId}`);
  const note = asComment(`Towards ${network.nameOf(link.to)}, ${where}${name ? '' : ': its interface is not known'}`);
  return [`${dialect.comment} ${note}`, ...lines.map((line) => (name ? line : `${dialect.comment} ${line}`))];
}
