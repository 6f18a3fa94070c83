// The LSAs of one command's output, as far as they have been printed.
import type { LinkAttributes } from '../../../ted/model.js';
import type { FlexAlgorithmDefinition } from '../../../ted/segment-routing.js';
import { isIpv6, parseIpv4 } from '../../../wire/address.js';
import { INITIAL_SEQUENCE } from '../../ospf/lsa/header.js';
import {
  type AdvertisedPrefix,
  type ApplicationSet,
  type ExtendedLinkBody,
  type InformationBody,
  type LabelRange,
  LINK_TYPE,
  type PrefixesBody,
  type RouterLink,
  type Sid,
  type TeBody,
  type TeLink,
} from '../../ospf/lsa/model.js';
import { Cursor } from '../text/cursor.js';
import { dottedQuad, reject } from '../text/values.js';

/** RFC 2328 appendix A.4.1, RFC 3101 and RFC 5250. */
export const LS_TYPE = {
  router: 1,
  network: 2,
  summary: 3,
  asbrSummary: 4,
  external: 5,
  nssa: 7,
  linkOpaque: 9,
  areaOpaque: 10,
  asOpaque: 11,
} as const;

/** RFC 2328 appendix A.4.2. */
export const [BORDER_ROUTER, AS_BOUNDARY_ROUTER] = [1, 2];

/** The OSPF process that printed an LSA. */
export interface Process {
  /** The prompt: a process's name means something on its own router alone. */
  router: string;
  name?: string;
  vrf?: string;
  routerId?: string;
  isOspfv3?: boolean;
  /** It prints a picture of the LSAs without their IDs, which cannot be compared with those of others. */
  isDigest?: boolean;
}

export type OpaqueBody = TeBody | InformationBody | PrefixesBody | ExtendedLinkBody;

export interface PrintedLsa {
  process: Process;
  vendor: string;
  line: number;
  areaId: number;
  type?: number;
  /** Either may be a name, where the router looks addresses up. */
  id?: string;
  router?: string;
  age: number;
  sequence: number;
  checksum: number;
  length?: number;
  opaqueType?: number;
  opaqueId?: number;
  flags: number;
  linkCount?: number;
  links: RouterLink[];
  mask?: string;
  attachedRouters: string[];
  route: Partial<AdvertisedPrefix>;
  opaque?: OpaqueBody;
  /** An opaque LSA's body, where the router prints its bytes. */
  hex?: string;
}

const LS_TYPES: [RegExp, number][] = [
  [/nssa|type-7/i, LS_TYPE.nssa],
  [/opa?q.*area|area.*opaque/i, LS_TYPE.areaOpaque],
  [/opa?q.*as\b|\bas.*opaque/i, LS_TYPE.asOpaque],
  [/opa?q/i, LS_TYPE.linkOpaque],
  [/asb|as summ|as boundary/i, LS_TYPE.asbrSummary],
  [/sum/i, LS_TYPE.summary],
  [/ext/i, LS_TYPE.external],
  [/router/i, LS_TYPE.router],
  [/net/i, LS_TYPE.network],
];
const LINK_TYPES: [RegExp, number][] = [
  [/^(?:0x)?1$|point|p-?2-?p/i, LINK_TYPE.pointToPoint],
  [/^(?:0x)?2$|trans|broadcast|multi/i, LINK_TYPE.transit],
  [/^(?:0x)?3$|stub/i, LINK_TYPE.stub],
  [/^(?:0x)?4$|virtual/i, LINK_TYPE.virtual],
];

export const lsTypeNamed = (name: string): number | undefined => LS_TYPES.find(([words]) => words.test(name))?.[1];
export const linkTypeNamed = (name: string): number => LINK_TYPES.find(([words]) => words.test(name))?.[1] ?? reject();

export class OspfCursor extends Cursor {
  readonly lsas: PrintedLsa[] = [];
  process: Process = { router: this.command.prompt };
  /** FRR names it on a line of its own. */
  vrf: string | undefined;
  areaId = 0;
  /** What the heading says: some routers print the same type for summaries of both kinds, or for types 5 and 7. */
  headingType: number | undefined;
  /** Of a router LSA, or of an extended link LSA. */
  link: RouterLink | undefined;
  teLink: TeLink | undefined;
  prefix: AdvertisedPrefix | undefined;
  range: LabelRange | undefined;
  sid: Sid | undefined;
  private printed: PrintedLsa | undefined;

  get size(): number {
    return this.lsas.length;
  }

  get lsa(): PrintedLsa {
    return this.printed ?? reject();
  }

  protected get linkAttributes(): LinkAttributes | undefined {
    return this.teLink ?? this.link;
  }

  protected get definitions(): FlexAlgorithmDefinition[] {
    return (this.information.definitions ??= []);
  }

  startProcess(process: Omit<Process, 'router'>): void {
    this.endLsa();
    this.process = { router: this.command.prompt, ...process };
  }

  startArea(text: string): void {
    this.endLsa();
    this.areaId = parseIpv4(dottedQuad(text));
  }

  endLsa(): void {
    this.closeBlocks();
    this.printed = undefined;
  }

  startLsa(header: Partial<PrintedLsa> = {}): PrintedLsa {
    const { process, vendor, line, areaId } = this;
    this.closeBlocks();
    const empty = { age: 0, sequence: INITIAL_SEQUENCE, checksum: 0, flags: 0 };
    this.printed = { process, vendor, line, areaId, ...empty, links: [], attachedRouters: [], route: {}, ...header };
    this.lsas.push(this.printed);
    return this.printed;
  }

  setType(name: string): void {
    const [type, heading] = [lsTypeNamed(name) ?? reject(), this.headingType];
    const isNarrowed =
      (type === LS_TYPE.summary && heading === LS_TYPE.asbrSummary) ||
      (type === LS_TYPE.external && heading === LS_TYPE.nssa);
    this.lsa.type = isNarrowed ? heading : type;
  }

  /** An opaque LSA is of the kind of its first TLV. */
  body<B extends OpaqueBody>(kind: B['kind']): B {
    const body = (this.lsa.opaque ??= { kind });
    return body.kind === kind ? (body as B) : reject();
  }

  get information(): InformationBody {
    return this.body<InformationBody>('router-information');
  }

  startLink(link: Partial<RouterLink> = {}): void {
    const { lsa } = this;
    const links = lsa.type === LS_TYPE.router ? lsa.links : (this.body<ExtendedLinkBody>('extended-link').links ??= []);
    this.openBlock(0, () => (this.link = this.sid = undefined));
    links.push((this.link = { type: 0, linkId: '', ...link }));
  }

  startTeLink(link: TeLink = {}): void {
    const body = this.body<TeBody>('te');
    this.openBlock(0, () => (this.teLink = undefined));
    (body.links ??= []).push((this.teLink = link));
  }

  startPrefix(list: 'prefixes' | 'ranges'): void {
    const body = this.body<PrefixesBody>('extended-prefix');
    this.openBlock(0, () => (this.prefix = this.sid = undefined));
    (body[list] ??= []).push((this.prefix = { prefix: '' }));
  }

  startRange(block: 'srgb' | 'srlb', range: LabelRange = { start: -1, size: 0 }): void {
    const { information } = this;
    this.openBlock(0, () => (this.range = undefined));
    (information[block] ??= []).push((this.range = range));
  }

  /** On a link the SID is an adjacency's, and on a prefix the prefix's. */
  startSid(isOnLan = false): void {
    const { link, prefix } = this;
    this.closeBlocks(1);
    this.sid = { flags: 0 };
    if (link) (link[isOnLan ? 'lanAdjacencySids' : 'adjacencySids'] ??= []).push(this.sid);
    else ((prefix ?? reject()).sids ??= []).push(this.sid);
  }

  /** Another sub-TLV of the link or prefix. */
  endSid(): void {
    this.closeBlocks(1);
    this.sid = undefined;
  }

  startApplication(): void {
    const set: ApplicationSet = { standard: [], userDefined: [] };
    ((this.link ?? reject()).applications ??= []).push(set);
    this.sid = undefined;
    this.openApplication(set);
  }

  addApplications(standard: number[], userDefined: number[]): void {
    const set = this.link?.applications?.at(-1) ?? reject();
    set.standard = [...new Set([...set.standard, ...standard])].sort((a, b) => a - b);
    set.userDefined = [...new Set([...set.userDefined, ...userDefined])].sort((a, b) => a - b);
  }

  addAddress(side: 'local' | 'remote', address: string): void {
    const { teLink, link } = this;
    if (teLink)
      (teLink[isIpv6(address) ? (`${side}Ipv6Addresses` as const) : (`${side}Addresses` as const)] ??= []).push(
        address,
      );
    else if (link && side === 'remote' && !isIpv6(address)) link.remoteAddress ??= address;
    else reject();
  }

  setIdentifier(side: 'local' | 'remote', identifier: number): void {
    ((this.teLink ?? this.link ?? reject()).identifiers ??= { local: 0, remote: 0 })[side] = identifier;
  }
}
