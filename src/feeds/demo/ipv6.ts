// The demo's IPv6 side: OSPFv3 on the same wires, with SRv6 locators for both algorithms.
import { parseIpv4 } from '../../wire/address.js';
import { encodeLsa } from '../ospf/lsa/codec.js';
import { INITIAL_SEQUENCE } from '../ospf/lsa/header.js';
import { LINK_TYPE, type LsaBody, type RouterLink } from '../ospf/lsa/model.js';
import { msdsOf } from '../te/depths.js';
import { igpMetricOf, LOW_DELAY, type Port, PORTS, type Router } from './advertise.js';

export const IPV6_INSTANCE = { version: 3, instanceId: 0 } as const;

/** With area scope, and the U bit. */
const LS_TYPE = { information: 0xa00c, router: 0xa021, prefixes: 0xa029, locators: 0xa02a };
/** The R, E and V6 bits. */
const OPTIONS = 0x13;
const LOCAL_ADDRESS = 0x02;
/** End and End.X with NEXT-CSID, PSP and USD (RFC 9800). */
const [END, END_X] = [48, 57];

const ALGORITHMS = [0, LOW_DELAY.algorithm];
const locatorOf = ({ number }: Router, algorithm: number): string => `fc00:${algorithm === 0 ? 0 : 1}:${number}`;

function linkOf({ span, number, near, far, farNumber }: Port): RouterLink {
  const addressOf = (port: number): string[] => [`2001:db8:${Math.ceil(port / 2)}::${2 - (port % 2)}`];
  return {
    type: LINK_TYPE.pointToPoint,
    metric: igpMetricOf(span),
    interfaceId: number,
    neighborInterfaceId: farNumber,
    linkId: far.id,
    localIpv6Addresses: addressOf(number),
    remoteIpv6Addresses: addressOf(farNumber),
    endXSids: ALGORITHMS.map((algorithm) => ({
      sid: `${locatorOf(near, algorithm)}:${(0xe000 + number).toString(16)}::`,
      behavior: END_X,
      algorithm,
      structure: { block: 32, node: 16, function: 16, argument: 64 },
    })),
  };
}

export function ipv6Lsas(router: Router): Buffer[] {
  const lsa = (type: number, body: LsaBody): Buffer =>
    encodeLsa(
      IPV6_INSTANCE,
      {
        type,
        linkStateId: 0,
        advertisingRouter: parseIpv4(router.id),
        age: 1,
        doNotAge: true,
        sequence: INITIAL_SEQUENCE,
      },
      body,
    );
  const links = PORTS.filter(({ near, span }) => near === router && !span.switching).map(linkOf);
  return [
    lsa(LS_TYPE.router, { kind: 'router', extended: true, flags: 0, options: OPTIONS, links }),
    lsa(LS_TYPE.information, {
      kind: 'router-information',
      algorithms: ALGORITHMS,
      msds: msdsOf({ srv6Depths: { segmentsLeft: 4, endPop: 4, encapsulation: 4, endDecapsulation: 4 } }),
      definitions: router.definesAlgorithms ? [LOW_DELAY] : undefined,
    }),
    lsa(LS_TYPE.prefixes, {
      kind: 'intra-area-prefix',
      extended: true,
      referencedType: LS_TYPE.router,
      referencedLinkStateId: 0,
      referencedRouter: router.id,
      prefixes: [{ prefix: `2001:db8:ff::${router.number}/128`, metric: 0, options: LOCAL_ADDRESS }],
    }),
    lsa(LS_TYPE.locators, {
      kind: 'srv6-locator',
      locators: ALGORITHMS.map((algorithm) => ({
        prefix: `${locatorOf(router, algorithm)}::/48`,
        routeType: 1,
        algorithm,
        metric: 0,
        endSids: [
          {
            sid: `${locatorOf(router, algorithm)}::`,
            behavior: END,
            structure: { block: 32, node: 16, function: 0, argument: 80 },
          },
        ],
      })),
    }),
  ];
}
