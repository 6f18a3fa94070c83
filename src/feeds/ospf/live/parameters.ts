// What all routers on a link must agree on (RFC 2328 section 10.5), and how Cairn comes to know it.
import { formatIpv4, formatIpv4Prefix, parseIpv4 } from '../../../wire/address.js';
import { type Hello, OPTION, type OspfVersion } from '../packet/model.js';
import type { AreaType, InterfaceSettings, Port } from './settings.js';

export interface LinkParameters {
  areaId: number;
  areaType: AreaType;
  helloSeconds: number;
  deadSeconds: number;
  /** Echoed as the router has it. */
  networkMask?: number;
}

/** RFC 2328 appendix C.3. They serve only to call configured neighbours that have not spoken yet. */
const DEFAULTS: LinkParameters = { areaId: 0, areaType: 'normal', helloSeconds: 10, deadSeconds: 40 };

const AREA_OPTION = { normal: OPTION.external, stub: 0, nssa: OPTION.nssa } as const;
const IPV6_OPTION = 0x01;

export function parametersOf(
  areaId: number,
  { options, helloSeconds, deadSeconds, networkMask }: Hello,
): LinkParameters {
  const areaType = options & OPTION.external ? 'normal' : options & OPTION.nssa ? 'nssa' : 'stub';
  return { areaId, areaType, helloSeconds, deadSeconds, networkMask };
}

/** `learnt`, with whatever the settings pin in its place. */
export function withPins(settings: InterfaceSettings, learnt: LinkParameters): LinkParameters {
  const { area = learnt.areaId } = settings;
  return {
    areaId: typeof area === 'string' ? parseIpv4(area) : area,
    areaType: settings.areaType ?? learnt.areaType,
    helloSeconds: settings.helloSeconds ?? learnt.helloSeconds,
    deadSeconds: settings.deadSeconds ?? learnt.deadSeconds,
    networkMask: learnt.networkMask,
  };
}

/** Without configured neighbours there are none: Cairn is silent until a router speaks. */
export function initialParameters(settings: InterfaceSettings, port: Port): LinkParameters | undefined {
  return settings.neighbors?.length ? withPins(settings, { ...DEFAULTS, networkMask: port.ipv4?.mask }) : undefined;
}

/** `whose` completes "and ...": "the configuration says". */
export function describeMismatch(theirs: LinkParameters, ours: LinkParameters, whose: string): string | undefined {
  const timers = (link: LinkParameters): string => `hello ${link.helloSeconds} s and dead ${link.deadSeconds} s`;
  if (theirs.areaId !== ours.areaId) {
    return `area mismatch: it is in area ${formatIpv4(theirs.areaId)}, and ${whose} ${formatIpv4(ours.areaId)}`;
  }
  if (theirs.areaType !== ours.areaType) {
    return `area type mismatch: its area is ${theirs.areaType}, and ${whose} ${ours.areaType}`;
  }
  if (timers(theirs) !== timers(ours)) return `timers mismatch: it has ${timers(theirs)}, and ${whose} ${timers(ours)}`;
  return undefined;
}

/** On an OSPFv2 LAN, the router takes packets from its own subnet only (RFC 2328 section 8.2). */
export function describeSubnetMismatch(source: string, { networkMask }: Hello, { ipv4 }: Port): string | undefined {
  if (networkMask === undefined || !ipv4 || ((parseIpv4(source) ^ ipv4.address) & networkMask) === 0) return undefined;
  const subnet = formatIpv4Prefix(parseIpv4(source), networkMask);
  return `subnet mismatch: it is on ${subnet}, and this interface has the address ${formatIpv4(ipv4.address)}`;
}

/** A hello interval of 0 means several hellos within the dead interval. */
export function helloPeriodMs({ helloSeconds, deadSeconds }: LinkParameters): number {
  return 1000 * (helloSeconds || deadSeconds / 4);
}

/** Our Options field. In OSPFv3 the R bit stays clear, as for a host that forwards nothing (RFC 5340 appendix A.2). */
export function optionsOf(version: OspfVersion, { areaType }: LinkParameters, hasKeys: boolean): number {
  if (version === 2) return AREA_OPTION[areaType];
  return AREA_OPTION[areaType] | IPV6_OPTION | OPTION.addressFamily | (hasKeys ? OPTION.authenticationTrailer : 0);
}
