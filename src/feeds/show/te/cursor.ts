// The nodes of one TE database, as printed. It has no LSAs or LSPs to go back to, so they become facts directly.
import type { LinkFact } from '../../../ted/facts.js';
import type { LinkAttributes, PrefixSid, SegmentRouting } from '../../../ted/model.js';
import type { FlexAlgorithmDefinition, Locator } from '../../../ted/segment-routing.js';
import type { Msd } from '../../te/depths.js';
import { isIpv6 } from '../../../wire/address.js';
import { Cursor } from '../text/cursor.js';
import { dottedQuad, flags, mplsLabel, prefix, reject, unsigned } from '../text/values.js';

/** One protocol's area or level, and what it calls a node there. */
export interface Membership {
  protocol: 'ospfv2' | 'isis';
  area: string;
  key: string;
}

export interface PrintedLink extends Omit<LinkFact, 'to'> {
  /** Absent where only the remote address tells the far end. */
  to?: string;
  protocol?: Membership['protocol'];
}

export interface PrintedNode {
  vendor: string;
  memberships: Membership[];
  isLan: boolean;
  name?: string;
  teRouterId?: string;
  addresses: string[];
  links: PrintedLink[];
  prefixes: { prefix: string; metric?: number; membership?: Membership }[];
  segmentRouting: SegmentRouting;
  locators?: Locator[];
  msds?: Msd[];
}

const flag = (isSet: number | boolean): true | undefined => (isSet ? true : undefined);

export const isPseudonodeId = (id: string): boolean => /[^.]\.(?!00)[\da-f]{2}$/i.test(id) && !/^[\d.]{7,15}$/.test(id);

/** A router's key is its ID in the protocol; a LAN's is that of its designated router or pseudonode, marked. */
export const keyOf = (id: string, isLan = isPseudonodeId(id)): string =>
  isLan ? `lan-${id}` : id.replace(/\.00$/, '');

export const inOspfArea = (area: string, key: string): Membership => ({
  protocol: 'ospfv2',
  area: dottedQuad(area),
  key,
});
export const inIsisLevel = (level: string, key: string): Membership => ({
  protocol: 'isis',
  area: `level-${level}`,
  key,
});

export class TeCursor extends Cursor {
  readonly nodes: PrintedNode[] = [];
  link: PrintedLink | undefined;
  /** The prefix whose SIDs follow, and whether it stands for its router. */
  prefix: (PrintedNode['prefixes'][number] & { isNode?: boolean }) | undefined;
  private printed: PrintedNode | undefined;

  get size(): number {
    return this.nodes.length;
  }

  get node(): PrintedNode {
    return this.printed ?? reject();
  }

  get openLink(): PrintedLink {
    return this.link ?? reject();
  }

  protected get linkAttributes(): LinkAttributes | undefined {
    return this.link;
  }

  protected get definitions(): FlexAlgorithmDefinition[] {
    return (this.node.segmentRouting.definitions ??= []);
  }

  private get isIsis(): boolean {
    return (this.link?.protocol ?? this.node.memberships.at(-1)?.protocol) === 'isis';
  }

  startNode(identity: Partial<PrintedNode>): void {
    const empty = { memberships: [], isLan: false, addresses: [], links: [], prefixes: [], segmentRouting: {} };
    this.select({ vendor: this.vendor, ...empty, ...identity });
    this.nodes.push(this.node);
  }

  select(node: PrintedNode | undefined): void {
    this.closeBlocks();
    this.printed = node;
  }

  startLink(link: PrintedLink): void {
    const { memberships, links } = this.node;
    const { protocol, area } = memberships.at(-1) ?? {};
    this.openBlock(0, () => (this.link = undefined));
    links.push((this.link = { protocol, area, ...link }));
  }

  startPrefix(text: string): void {
    const { memberships, prefixes } = this.node;
    const entry = { prefix: prefix(text), membership: memberships.at(-1) };
    this.openBlock(0, () => (this.prefix = undefined));
    prefixes.push((this.prefix = entry));
  }

  /** The flags are those of the protocol (RFC 8665 section 6.1, RFC 8667 section 2.2.1). */
  addAdjacencySid(label: string, flagText: string, weight: string, neighbor?: string): void {
    const bits = flags(flagText, this.isIsis ? 'FBVLSP' : 'BVLGP');
    const [ipv6, backup, group] = (this.isIsis ? [0x80, 0x40, 0x08] : [0, 0x80, 0x10]).map((mask) => flag(bits & mask));
    const sid = { label: mplsLabel(label), neighbor, backup, group, ipv6, weight: unsigned(weight, 8) || undefined };
    (this.openLink.adjacencySids ??= []).push(sid);
  }

  /** RFC 8665 section 5 and RFC 8667 section 2.1. A SID that is passed on is another router's. */
  addPrefixSid(sid: Pick<PrefixSid, 'index' | 'label'>, algorithm: number, flagText: string): void {
    const { prefix, isNode } = this.prefix ?? reject();
    const bits = flags(flagText, this.isIsis ? 'RNPEVL' : '-PMEVL');
    if (bits & (this.isIsis ? 0x80 : 0x20)) return;
    const isOwnAddress = isNode ?? prefix === `${this.node.teRouterId}/32`;
    (this.node.segmentRouting.prefixSids ??= []).push({
      prefix,
      ...(bits & 0x08 ? { label: sid.label ?? sid.index } : sid),
      algorithm: algorithm || undefined,
      node: flag(this.isIsis ? bits & 0x40 : isOwnAddress),
      noPhp: flag(bits & (this.isIsis ? 0x20 : 0x40)),
      explicitNull: flag(bits & 0x10),
    });
  }

  addApplications(): void {
    reject();
  }

  addAddress(side: 'local' | 'remote', address: string): void {
    const link = this.openLink;
    const [main, second] = [`${side}Address`, `${side}Ipv6Address`] as const;
    if (address === '0.0.0.0' || address === '::') return;
    const both = [link[main] ?? [], link[second] ?? [], address].flat();
    const [ipv4, ipv6] = [both.find((one) => !isIpv6(one)), both.find(isIpv6)];
    link[main] = ipv4 ?? ipv6;
    link[second] = ipv4 && ipv6;
  }

  setIdentifier(side: 'local' | 'remote', identifier: number): void {
    this.openLink[`${side}Id`] = identifier || undefined;
  }
}
