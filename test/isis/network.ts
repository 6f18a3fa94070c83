// The live listener on made-up interfaces, with a clock that the test moves. The test plays the routers.
import { Instance } from '../../src/feeds/isis/live/instance.js';
import { Publisher } from '../../src/feeds/isis/live/publisher.js';
import { decodePdu } from '../../src/feeds/isis/packet/decode.js';
import { encodePdu } from '../../src/feeds/isis/packet/encode.js';
import { FIRST_LSP_ID, LAST_LSP_ID } from '../../src/feeds/isis/packet/ids.js';
import { silentLog } from '../../src/base/log.js';
import { Sources } from '../../src/base/sources.js';
import { Ted } from '../../src/ted/ted.js';
import { systemId } from './support.js';

export const OUR_MAC = '00:00:00:00:00:64';
export const OUR_ID = systemId(100);
const macOf = (router) => `00:00:00:00:00:${router.toString(16).padStart(2, '0')}`;

export function network(...interfaces) {
  let nowMs = 0;
  const [ted, sources] = [new Ted(), new Sources()];
  const ports = interfaces.map(() => ({ sent: [] }));
  const host = {
    now: () => nowMs,
    readInterface: (name) => ({
      index: Number(name),
      mtu: 1500,
      mac: OUR_MAC,
      addresses: [{ family: 'IPv4', address: '10.9.1.100', cidr: '10.9.1.100/24' }],
    }),
    openPort(index, events) {
      ports[index].events = events;
      return { send: (pdu, destination) => ports[index].sent.push({ ...decodePdu(pdu), destination }) > 0, close() {} };
    },
  };
  const listener = new Instance(
    interfaces.map((settings, index) => ({ interface: `${index}`, systemId: OUR_ID, ...settings })),
    host,
    silentLog,
    () => {},
  );
  const publisher = new Publisher(ted);
  let states;
  function tick() {
    listener.tick();
    for (states = undefined; !states;) {
      const report = listener.report(nowMs);
      for (const update of report.updates)
        publisher.publish(update, nowMs).forEach((fault) => listener.noteFault(fault));
      states = report.interfaces;
    }
  }
  tick();
  for (const at of interfaces.keys()) {
    sources.add({
      status: () => states[at].status,
      blocksReadiness: () => states[at].blocksReadiness,
      isSettling: () => states[at].isSettling,
    });
  }

  function wait(seconds) {
    for (const endMs = nowMs + 1000 * seconds; nowMs < endMs; tick()) nowMs += 100;
  }

  /** Each of its methods sends a PDU, and returns what Cairn sends in the next moment. */
  function router(number, { port = 0, key, ...defaults } = {}) {
    const source = systemId(number);
    const fields = {
      source,
      levels: [2],
      holdingSeconds: 600,
      areas: ['49.0001'],
      protocols: [0xcc],
      addresses: ['10.9.1.1'],
      topologies: [],
      ...defaults,
    };
    const send = (...pdus) => {
      ports[port].sent = [];
      for (const pdu of pdus) ports[port].events.received(pdu, macOf(number));
      ports[port].events.drained();
      wait(0.2);
      return ports[port].sent;
    };
    const hello = (threeWay, changes) =>
      send(encodePdu({ kind: 'pointToPointHello', ...fields, threeWay, ...changes }, { key }));
    return {
      send,
      hello,
      comeUp: (changes) =>
        hello({ state: 'initializing', circuitId: 7, neighborId: OUR_ID, neighborCircuitId: port }, changes),
      lanHello: (changes) =>
        send(
          encodePdu(
            {
              kind: 'lanHello',
              ...fields,
              level: 2,
              priority: 64,
              lanId: `${source}.01`,
              neighbors: [OUR_MAC],
              ...changes,
            },
            { key },
          ),
        ),
      csnp: (lsps, { key, ...changes } = {}) =>
        send(
          encodePdu(
            {
              kind: 'csnp',
              level: 2,
              source,
              startId: FIRST_LSP_ID,
              endId: LAST_LSP_ID,
              entries: lsps.map(decodePdu),
              ...changes,
            },
            { key },
          ),
        ),
    };
  }

  return {
    ted,
    sources,
    listener,
    ports,
    wait,
    router,
    status: (index = 0) => sources.list()[index],
    names: () => [...ted.snapshot().nodes].map(({ name, id }) => name ?? id).sort(),
  };
}
