// The LSAs that the demo's routers would flood, as bytes.
import { encodeLsa } from '../ospf/lsa/codec.js';
import { INITIAL_SEQUENCE } from '../ospf/lsa/header.js';
import { LINK_TYPE, type LsaBody, type TeLink } from '../ospf/lsa/model.js';
import { OPAQUE_TYPE } from '../ospf/lsa/v2.js';
import type { FlexAlgorithmDefinition } from '../../ted/segment-routing.js';
import { parseIpv4 } from '../../wire/address.js';
import { DEMO_INVENTORY, propagationDelayUs, ROUTERS, type Span, SPANS } from './backbone.js';

export const DEMO_INSTANCE = { version: 2, instanceId: 0 } as const;

export const LOW_DELAY: FlexAlgorithmDefinition = { algorithm: 128, metricType: 'delay', priority: 128 };
const LOW_DELAY_INDEXES = 100;
const FLEX_ALGORITHM_BIT = 3;

export type Router = (typeof ROUTERS)[number];

/** One direction of a span. */
export interface Port {
  span: Span;
  number: number;
  farNumber: number;
  near: Router;
  far: Router;
  address: string;
  farAddress: string;
}

export const PORTS: Port[] = SPANS.flatMap((span, index) =>
  [0, 1].map((side) => ({
    span,
    number: 2 * index + side + 1,
    farNumber: 2 * index + 2 - side,
    near: ROUTERS.find(({ name }) => name === span.ends[side])!,
    far: ROUTERS.find(({ name }) => name === span.ends[1 - side])!,
    address: `10.0.${index + 1}.${1 + side}`,
    farAddress: `10.0.${index + 1}.${2 - side}`,
  })),
);

const AREA_OPAQUE = 10;
const OPTIONS = 0x42;
/** The V and L flags: a label of local meaning. */
const LOCAL_LABEL = 0x60;
const NODE_PREFIX = 0x40;

function lsa(router: Router, type: number, linkStateId: number, body: LsaBody, generation = 0): Buffer {
  const name = { type, linkStateId, advertisingRouter: parseIpv4(router.id) };
  // They never age, as on a demand circuit, so nothing needs refreshing.
  return encodeLsa(
    DEMO_INSTANCE,
    { ...name, age: 1, doNotAge: true, options: OPTIONS, sequence: INITIAL_SEQUENCE + generation },
    body,
  );
}

const opaqueId = (type: keyof typeof OPAQUE_TYPE, instance = 0): number => OPAQUE_TYPE[type] * 2 ** 24 + instance;
export const igpMetricOf = (span: Span): number =>
  span.igpMetric ?? Math.round(propagationDelayUs(span) / 500) + (span.gigabits < 100 ? 30 : 5);

/** Everything but the TE links. */
export function routerLsas(router: Router): Buffer[] {
  const ports = PORTS.filter(({ near, span }) => near === router && !span.switching);
  const adjacency = ({ far, address, span }: Port) => ({
    type: LINK_TYPE.pointToPoint,
    linkId: far.id,
    linkData: address,
    metric: igpMetricOf(span),
  });
  const loopback = { type: LINK_TYPE.stub, linkId: router.id, linkData: '255.255.255.255', metric: 0 };
  const nodeSid = {
    routeType: 1,
    options: NODE_PREFIX,
    prefix: `${router.id}/32`,
    sids: [
      { flags: 0, topology: 0, algorithm: 0, index: router.number },
      { flags: 0, topology: 0, algorithm: LOW_DELAY.algorithm, index: LOW_DELAY_INDEXES + router.number },
    ],
  };
  return [
    lsa(router, 1, parseIpv4(router.id), { kind: 'router', flags: 0, links: [...ports.map(adjacency), loopback] }),
    lsa(router, AREA_OPAQUE, opaqueId('te'), { kind: 'te', routerAddress: router.id }),
    lsa(router, AREA_OPAQUE, opaqueId('information'), {
      kind: 'router-information',
      capabilities: [3],
      hostname: router.name,
      algorithms: [0, LOW_DELAY.algorithm],
      definitions: router.definesAlgorithms ? [LOW_DELAY] : undefined,
      srgb: [{ start: 16_000, size: 8000 }],
      srlb: [{ start: 15_000, size: 1000 }],
      msds: [{ type: 1, value: 6 }],
    }),
    lsa(router, AREA_OPAQUE, opaqueId('extendedPrefix', 1), { kind: 'extended-prefix', prefixes: [nodeSid] }),
    ...ports.map((port) => {
      const adjacencySids = [{ flags: LOCAL_LABEL, topology: 0, weight: 0, label: 15_000 + port.number }];
      const applications = [
        { standard: [FLEX_ALGORITHM_BIT], userDefined: [], minDelayUs: propagationDelayUs(port.span) },
      ];
      return lsa(router, AREA_OPAQUE, opaqueId('extendedLink', port.number), {
        kind: 'extended-link',
        links: [{ ...adjacency(port), adjacencySids, applications }],
      });
    }),
  ];
}

/** The share of a port in use at a time: a level of its own, and a swell of some minutes around it. */
function loadOf({ number }: Port, seconds: number): number {
  const level = 0.12 + 0.66 * ((number * 0.618034) % 1) ** 1.6;
  return level * (1 + 0.22 * Math.sin(seconds / (30 + (number % 7) * 6) + number));
}

export function teLsa(port: Port, seconds: number, generation: number): Buffer {
  const { span, near, far, address, farAddress } = port;
  const capacity = span.gigabits * 1e9;
  const delayUs = propagationDelayUs(span);
  const common: TeLink = {
    linkType: 1,
    linkId: far.id,
    // Optical links are unnumbered. On the others, the identifiers tell which OSPFv3 link is the same wire.
    localAddresses: span.switching ? undefined : [address],
    remoteAddresses: span.switching ? undefined : [farAddress],
    identifiers: { local: port.number, remote: port.farNumber },
    teMetric: Math.round(delayUs / 400) + (span.groups.includes('leased') ? 25 : span.groups.includes('core') ? 5 : 12),
    maxBandwidth: capacity,
    reservableBandwidth: capacity,
    adminGroups: span.groups.map((name) => DEMO_INVENTORY.adminGroups![name]!).sort((a, b) => a - b),
    srlgs: span.srlgs,
    delayUs,
  };
  const link = {
    ...common,
    ...(span.switching ? circuit(span, capacity) : traffic(port, capacity, delayUs, loadOf(port, seconds))),
  };
  return lsa(near, AREA_OPAQUE, opaqueId('te', port.number), { kind: 'te', links: [link] }, generation);
}

const eight = (bits: number): number[] => new Array<number>(8).fill(bits);

function circuit({ switching }: Span, capacity: number): TeLink {
  const STM_1 = 155_520_000;
  return {
    unreservedBandwidth: eight(capacity),
    protection: [switching === 'tdm' ? 'dedicated-1+1' : 'unprotected'],
    switchingCapabilities: [
      switching === 'tdm'
        ? {
            type: 'tdm',
            encoding: 'sdh',
            maxLspBandwidth: eight(capacity),
            minLspBandwidth: STM_1,
            sonetSdh: 'standard',
          }
        : { type: 'lsc', encoding: 'lambda', maxLspBandwidth: eight(1e11) },
    ],
  };
}

function traffic({ span }: Port, capacity: number, delayUs: number, load: number): TeLink {
  const reservedAt = (priority: number): number => (capacity * Math.round(load * (priority + 1) * 10)) / 100;
  const isCongested = load > 0.85;
  const jitterUs = Math.round(10 + 300 * load ** 3);
  return {
    unreservedBandwidth: eight(capacity).map((bits, priority) => bits - reservedAt(priority)),
    residualBandwidth: capacity - reservedAt(7),
    availableBandwidth: capacity * (1 - load),
    utilizedBandwidth: capacity * load,
    minDelayUs: delayUs,
    maxDelayUs: delayUs + 2 * jitterUs,
    jitterUs,
    lossPercent: isCongested ? 0.3 : span.groups.includes('leased') ? 0.003 : 0,
    anomalous: isCongested,
  };
}
