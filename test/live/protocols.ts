// The three listeners behind one set of handles. A database is an object that gives each router's neighbours, by number.
import { Sources } from '../../src/base/sources.js';
import { isUsable } from '../../src/ted/snapshot.js';
import { network } from '../isis/network.js';
import { lsp, neighbor, systemId } from '../isis/support.js';
import { Rig, routerLsa, World } from '../ospf/live/rig.js';

const numberOf = (id) => parseInt(id.split('.').at(-1), id.length === 14 ? 16 : 10);

function viewOf(snapshot, sources) {
  const links = [...snapshot.links].filter(isUsable).map(({ from, to }) => [numberOf(from), numberOf(to)]);
  return {
    links: links.flatMap(([from, to]) => (from < to ? `${from}-${to}` : [])).sort(),
    duplicates: [...snapshot.nodes].flatMap(({ id, faults }) =>
      faults?.[0]?.code === 'duplicate-id' ? numberOf(id) : [],
    ),
    stale: snapshot.stale,
    ready: sources.ready,
    settled: sources.settled,
  };
}

/** Each different list of a router's neighbours gets the next sequence number. */
function numbering() {
  const known = new Map();
  return (router, neighbors) => {
    const last = known.get(router) ?? { sequence: 0 };
    if (last.list !== `${neighbors}`) known.set(router, { list: `${neighbors}`, sequence: last.sequence + 1 });
    return known.get(router).sequence;
  };
}

function ospf(version, interfaces) {
  const world = new World({ version });
  const rigs = interfaces.map((settings) => new Rig(settings, world));
  const [routers, sources, sequenceOf] = [[], new Sources(), numbering()];
  for (const rig of rigs)
    sources.add({ blocksReadiness: () => rig.blocksReadiness, isSettling: () => rig.judgement.isSettling });
  const idOf = (router) => `10.255.0.${router}`;
  const lsasOf = (database) =>
    Object.entries(database).map(([router, list]) =>
      routerLsa(idOf(router), { version, neighbors: list.map(idOf), sequence: sequenceOf(router, list) }),
    );
  const judge = () => rigs.forEach((rig) => rig.judgement);
  return {
    connect(port, router, database) {
      routers[port] = rigs[port].router(idOf(router), { hello: { deadSeconds: 600 } }).synchronize(lsasOf(database));
      judge();
    },
    flood: (port, database) => (routers[port].update(...lsasOf(database)), judge()),
    lose: (port) => (routers[port].hello({ neighbors: [] }), judge()),
    wait: (seconds) => (world.wait(1000 * seconds), judge()),
    view: () => viewOf(world.snapshot(), sources),
    status: (port) => rigs[port].status,
  };
}

function isis(interfaces) {
  const net = network(...interfaces);
  const [routers, sequenceOf] = [[], numbering()];
  const lspsOf = (database) =>
    Object.entries(database).map(([router, list]) =>
      lsp(
        +router,
        list.map((far) => neighbor(far, 10)),
        { sequence: sequenceOf(router, list) },
      ),
    );
  return {
    connect(port, router, database) {
      routers[port] = net.router(router, { port, source: systemId(router) });
      routers[port].comeUp();
      routers[port].csnp(lspsOf(database));
      routers[port].send(...lspsOf(database));
    },
    flood: (port, database) => routers[port].send(...lspsOf(database)),
    lose: (port) => routers[port].hello({ state: 'down', circuitId: 7 }),
    wait: net.wait,
    view: () => viewOf(net.ted.snapshot(), net.sources),
    status: net.status,
  };
}

export const PROTOCOLS = [
  ['OSPFv2', (...interfaces) => ospf(2, interfaces)],
  ['OSPFv3', (...interfaces) => ospf(3, interfaces)],
  ['IS-IS', (...interfaces) => isis(interfaces)],
];

/** The database of a network with these links, such as "1-2", and these routers besides. */
export function databaseOf(links, ...routers) {
  const database = Object.fromEntries(routers.map((router) => [router, []]));
  for (const [a, b] of links.map((link) => link.split('-').map(Number))) {
    (database[a] ??= []).push(b);
    (database[b] ??= []).push(a);
  }
  return database;
}
