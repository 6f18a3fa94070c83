import { Ted } from '../../src/ted/ted.js';

export const router = (key, links = [], node = {}, identities = []) => ({
  key,
  node: { id: key, kind: 'router', ...node },
  identities,
  links: links.map((link) => ({ area: '0', igpMetric: 10, ...(typeof link === 'string' ? { to: link } : link) })),
});

export const lan = (key, members, id = `lan-${key}`) => ({
  key,
  node: { id, kind: 'network' },
  identities: [],
  links: members.map((to) => ({ to, area: '0' })),
});

/** A TED with one feed for each protocol named: `tedOf({ ospfv2: [facts] })`. */
export function tedOf(factsByProtocol, options) {
  const ted = new Ted(options);
  const feeds = {};
  for (const [protocol, all] of Object.entries(factsByProtocol)) {
    feeds[protocol] = ted.openFeed({ protocol, name: protocol });
    for (const facts of all) feeds[protocol].set(facts);
  }
  return { ted, feeds, topology: () => ted.snapshot().toTopology() };
}

export const ends = (links) => links.map(({ from, to, reason }) => `${from}>${to}${reason ? ` ${reason}` : ''}`).sort();
