// What the reference shows beside each operation's schemas. The examples work on `cairn serve --demo`, but for the
// NSSA's, which needs an OSPF database.

interface Described {
  /** What a successful answer holds. */
  answer: string;
  body?: unknown;
  isBodyOptional?: boolean;
  /** By name. "Try it out" sends every one that is here, so optional ones are mostly left out. */
  parameters?: Record<string, unknown>;
}

export const TAGS = {
  Topology: 'The TE database, and what it was made from',
  Paths: 'Constrained paths; nothing is booked',
  Routing: 'What the routers themselves compute',
  LSPs: 'Paths that hold bandwidth, and are kept and repaired',
  Maintenance: 'Times during which paths keep away from routers, links or SRLGs',
  Planning: 'Jobs that place demands and try failures, on a copy of the network',
  History: 'The topology as it was',
  Service: 'Health, sources, metrics and events',
};

const LSP = { id: 'lisbon-oslo' };
const WINDOW = { id: 'fibre-splice' };
const LINK = { id: 'London-Paris' };
const DEMANDS = [
  { from: 'Lisbon', to: 'Helsinki', bandwidth: '2G' },
  { from: 'London', to: 'Vienna', bandwidth: '5G' },
];
const LINK_LIST = 'from,to,capacity,cost\nLondon,Paris,100G,10\nParis,Lyon,10G,20\n';

function jobs(name: string, body: unknown): Record<string, Described> {
  return {
    [`start${name}`]: { answer: 'The job, queued or running; `Location` has its address', body },
    [`list${name}s`]: { answer: 'A page of jobs' },
    [`get${name}`]: { answer: 'The job, with its result once it is done' },
    [`cancel${name}`]: { answer: 'The job as it is now' },
  };
}

/** By operation id. */
export const OPERATIONS: Record<string, Described> = {
  getTopology: { answer: 'The topology document, or the export that was asked for' },
  listFindings: { answer: 'A page of findings, errors first' },
  listNodes: { answer: 'A page of nodes' },
  getNode: { answer: 'The node', parameters: { id: 'Paris' } },
  listLinks: { answer: 'A page of links' },
  getLink: { answer: 'The link, in the direction that was named', parameters: LINK },
  listAdminGroups: { answer: 'Each name with its bit' },
  listAdvertisements: { answer: 'A page of LSAs, LSPs and NLRIs' },
  translateIntoNssa: {
    answer: 'The translator, and the LSAs that it would originate',
    body: { area: 2, ranges: [{ prefix: '10.0.0.0/8' }] },
  },
  previewFile: { answer: "The file's topology, and what it left in doubt", body: LINK_LIST },
  computePathInFile: {
    answer: 'The paths, or the reason why there is none',
    parameters: { request: '{"from":"London","to":"Lyon"}' },
    body: LINK_LIST,
  },

  computeDiversePaths: {
    answer: 'A path for each request, or why there is no such set',
    body: {
      requests: [
        { from: 'London', to: 'Vienna' },
        { from: 'Paris', to: 'Budapest' },
      ],
      disjoint: 'link',
    },
  },
  listRoutes: { answer: "The router's routes", parameters: { id: 'Paris' } },
  getAlgorithm: { answer: 'Its definition, routers and links', parameters: { algorithm: 128 } },
  trace: { answer: 'Every branch, and the share of each link', body: { from: 'Lisbon', to: 'Helsinki' } },

  computePath: {
    answer: 'The paths, or the reason why there is none',
    body: { from: 'Lisbon', to: 'Helsinki', bandwidth: '1G', bounds: { delayUs: 60_000 } },
  },
  computePaths: { answer: 'An answer or a refusal for each request', body: { requests: DEMANDS } },

  createLsp: {
    answer: 'The LSP, and those that it preempted',
    body: { name: LSP.id, from: 'Lisbon', to: 'Oslo', bandwidth: '1G' },
  },
  changeLsps: { answer: 'The LSPs that were changed, created and preempted', body: { create: DEMANDS } },
  listLsps: { answer: 'A page of LSPs' },
  getLsp: { answer: 'The LSP; its `ETag` serves for `If-Match`', parameters: LSP },
  changeLsp: {
    answer: 'The LSP as it is now, and those that it preempted',
    parameters: LSP,
    body: { bandwidth: '2G' },
  },
  deleteLsp: { answer: 'It is deleted', parameters: LSP },
  listLspChanges: { answer: 'A page of changes', parameters: LSP },
  reoptimizeLsps: { answer: 'The LSPs that were moved', body: { thresholdPercent: 10 }, isBodyOptional: true },
  exportLsps: { answer: 'A document that the import reads' },
  importLsps: {
    answer: 'How many LSPs were added, and how many of them are down',
    body: { format: 1, lsps: [{ name: 'london-vienna', ...DEMANDS[1], routes: [] }] },
  },

  createMaintenance: {
    answer: 'The window, and its impact',
    body: { name: WINDOW.id, links: [LINK.id], start: '2036-03-01T02:00:00Z', end: '2036-03-01T04:00:00Z' },
  },
  listMaintenances: { answer: 'A page of windows' },
  getMaintenance: { answer: 'The window', parameters: WINDOW },
  getMaintenanceImpact: { answer: "Its impact on today's network and LSPs", parameters: WINDOW },
  changeMaintenance: {
    answer: 'The window as it is now, and its impact',
    parameters: WINDOW,
    body: { nodes: ['Oslo'] },
  },
  deleteMaintenance: { answer: 'It is deleted', parameters: WINDOW },

  ...jobs('Optimization', { demands: DEMANDS, timeoutMs: 2000 }),
  ...jobs('Simulation', { demands: DEMANDS, changes: { fail: { links: [LINK.id] } } }),
  ...jobs('Estimate', { endpoints: ['Lisbon', 'London', 'Vienna'], timeoutMs: 2000 }),
  parseLoads: { answer: 'The loads, as a job takes them', body: 'from,to,load\nLondon,Manchester,40G\n' },
  applyOptimization: { answer: 'How many LSPs were moved, or policies booked' },
  parseDemands: { answer: 'The demands, as a job takes them', body: 'from,to,bandwidth\nLisbon,Helsinki,2G\n' },

  listMoments: { answer: 'A page of times' },
  getDiff: { answer: 'The nodes and links that differ', parameters: { since: '1s' } },
  listLinkVersions: { answer: 'A page of versions', parameters: LINK },

  getHealth: { answer: 'It is alive' },
  getReadiness: { answer: 'It is ready' },
  listSources: { answer: 'A page of sources' },
  getMetrics: { answer: "Prometheus's text format" },
  streamEvents: { answer: 'Server-sent events, for as long as the client stays' },
};
