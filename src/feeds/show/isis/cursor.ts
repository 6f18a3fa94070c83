// The LSPs of one command's output. Their IDs and neighbours stay as printed, often hostnames, until all have been read.
import type { LinkAttributes } from '../../../ted/model.js';
import type { EndSid, FlexAlgorithmDefinition } from '../../../ted/segment-routing.js';
import { DETAIL_TLV } from '../../isis/lsp/link-details.js';
import {
  type ApplicationMask,
  emptyContent,
  type IsNeighbor,
  type LinkDetail,
  type LinkEnds,
  type LspContent,
  type ReachablePrefix,
  type RouterCapability,
  type Srv6Locator,
} from '../../isis/lsp/model.js';
import type { Level } from '../../isis/packet/model.js';
import { MAX_PER_LINK } from '../attributes.js';
import { Cursor } from '../text/cursor.js';
import { flags, ipv4, mplsLabel, prefix, reject, unsigned } from '../text/values.js';

/** One level of one instance, as one router printed it. */
export interface PrintedDatabase {
  instance?: string;
  vrf?: string;
  level: Level;
  vendor: string;
  lsps: PrintedLsp[];
}

export interface PrintedLsp {
  /** The system ID or the hostname, which may be cut short. */
  name: string;
  /** The pseudonode and fragment numbers: ".00-00". */
  suffix: string;
  systemId?: string;
  sequence: number;
  checksum: number;
  lifetimeSeconds: number;
  /** The router that printed it originates it. */
  isOwn: boolean;
  content: LspContent;
}

const MAX_AGE_SECONDS = 1200;
const STANDARD_APPLICATIONS = ['rsvp-te', 'sr-policy', 'lfa', 'flex-algo'];
const flag = (isSet: number | boolean): true | undefined => (isSet ? true : undefined);

export class IsisCursor extends Cursor {
  readonly databases: PrintedDatabase[] = [];
  readonly hostnames: [systemId: string, hostname: string][] = [];
  /** Of the entries that follow, where a heading gives it. */
  topology: number | undefined;
  /** Nokia prints a prefix's metric and length before the prefix. */
  coming: Partial<ReachablePrefix> & { length?: string; algorithm?: string } = {};
  neighbor: IsNeighbor | undefined;
  prefix: ReachablePrefix | undefined;
  locator: Srv6Locator | undefined;
  srv6Sid: EndSid | undefined;
  private heading: { instance?: string; vrf?: string; level?: Level } = {};
  private database: PrintedDatabase | undefined;
  private printed: PrintedLsp | undefined;
  private detail: LinkDetail | undefined;

  get size(): number {
    return this.databases.length + this.hostnames.length;
  }

  get lsp(): PrintedLsp {
    return this.printed ?? this.startNamedLsp();
  }

  get content(): LspContent {
    return this.lsp.content;
  }

  protected get linkAttributes(): LinkAttributes | undefined {
    return (this.neighbor ?? this.detail)?.attributes;
  }

  protected get definitions(): FlexAlgorithmDefinition[] {
    return (this.capability.definitions ??= []);
  }

  private get ends(): LinkEnds {
    return this.neighbor ?? this.detail ?? reject();
  }

  get isOnLink(): boolean {
    return (this.neighbor ?? this.detail) !== undefined;
  }

  startInstance(instance: string, vrf = ''): void {
    this.heading = { instance, vrf: /^(?:default|Base|)$/i.test(vrf) ? undefined : vrf };
    this.database = undefined;
    this.endLsp();
  }

  startLevel(text: string): void {
    const level = text === '1' ? 1 : 2;
    if (level !== this.heading.level) this.database = undefined;
    this.heading.level = level;
    this.endLsp();
  }

  endLsp(): void {
    this.closeBlocks();
    this.printed = this.topology = undefined;
  }

  startLsp(id: string, header: Partial<PrintedLsp> = {}): LspContent {
    this.endLsp();
    if (!this.database) {
      const { instance, vrf, level = 2 } = this.heading;
      if (!this.heading.level) this.remark('no heading gives the level of these LSPs, so level 2 is assumed');
      this.databases.push((this.database = { instance, vrf, level, vendor: this.vendor, lsps: [] }));
    }
    const content = emptyContent();
    const [name, suffix] = [id.slice(0, -6), id.slice(-6).toLowerCase()];
    this.printed = {
      name,
      suffix,
      sequence: 0,
      checksum: 0,
      lifetimeSeconds: MAX_AGE_SECONDS,
      isOwn: false,
      content,
      ...header,
    };
    this.database.lsps.push(this.printed);
    return content;
  }

  /** An excerpt has no header, but the command above it names its LSP. */
  private startNamedLsp(): PrintedLsp {
    const options = /^(?:detail|verbose|internal|extensive|level\S*|l?[12]|traffic-engineering)$/i;
    const words = /\bdatabase ([^|]*)/i.exec(this.command.text)?.[1]?.trim().split(' ') ?? [];
    const [name, ...others] = words.filter((word) => !options.test(word));
    if (!name || others.length > 0 || this.databases.length > 0) reject();
    this.remark(`these lines have no LSP header, so they are taken for ${name}, which the command names`);
    this.startLsp(/\.\w\w-\w\w$/.test(name) ? name : `${name}.00-00`);
    return this.printed!;
  }

  /** The router's own count, at the end of a level. */
  expectLsps(count: number): void {
    const printed = this.database?.lsps.length ?? 0;
    if (printed > 0 && printed < count) this.remark(`the router counts ${count} LSPs, and the output holds ${printed}`);
    this.endLsp();
    this.database = undefined;
  }

  /** Something that belongs to the LSP itself, and so ends a neighbour or a prefix. */
  get top(): LspContent {
    this.closeBlocks();
    return this.content;
  }

  startTlv(): void {
    this.closeBlocks();
    this.topology = undefined;
  }

  startNeighbor(neighbor: string, metric: string, kind: Pick<IsNeighbor, 'narrow' | 'topology'> = {}): void {
    const { neighbors } = this.top;
    const entry = {
      neighbor,
      localAddresses: [],
      remoteAddresses: [],
      metric: unsigned(metric, 24),
      attributes: {},
      ...kind,
    };
    this.openBlock(0, () => (this.neighbor = this.srv6Sid = undefined));
    neighbors.push((this.neighbor = entry));
  }

  startSrlgs(neighbor: string, kind: string): void {
    const { linkDetails } = this.top;
    const isForApplications = /app/i.test(kind);
    const tlv = DETAIL_TLV[isForApplications ? 'applicationSrlgs' : /v6/i.test(kind) ? 'ipv6Srlgs' : 'srlgs'];
    const mask = isForApplications ? { applications: [], legacy: false } : undefined;
    this.openBlock(0, () => (this.detail = undefined));
    this.detail = { tlv, neighbor, localAddresses: [], remoteAddresses: [], mask, attributes: { srlgs: [] } };
    linkDetails.push(this.detail);
  }

  /** `words` are whatever the vendor prints of its origin. */
  startPrefix(text: string, metric: string, words: string, topology?: number): void {
    const { prefixes } = this.top;
    const [down, external] = [flag(/down|inter-?area/i.test(words)), flag(/external/i.test(words))];
    const entry = { prefix: prefix(text), metric: unsigned(metric), topology, down, external };
    this.openBlock(0, () => (this.prefix = undefined));
    prefixes.push((this.prefix = entry));
  }

  /** A locator takes the sub-TLVs of a prefix, and its own SIDs. */
  startLocator(text: string, metric: string, algorithm: number, isDown: boolean, topology?: number): void {
    const locators = (this.top.locators ??= []);
    const entry = { prefix: prefix(text), metric: unsigned(metric), algorithm, down: flag(isDown), topology };
    this.openBlock(0, () => (this.prefix = this.locator = this.srv6Sid = undefined));
    locators.push((this.prefix = this.locator = entry));
  }

  startCapability(routerId: string, isDomainWide: boolean): void {
    const capability = { routerId: ipv4(routerId), domainWide: isDomainWide };
    this.top.capabilities.push(capability);
  }

  get capability(): RouterCapability {
    const { capabilities } = this.top;
    if (capabilities.length === 0) capabilities.push({ routerId: '0.0.0.0', domainWide: false });
    return capabilities.at(-1)!;
  }

  setMsd(text: string): void {
    (this.neighbor ?? this.capability).msd ??= unsigned(text, 8);
  }

  /** RFC 8667 section 2.2.1. Junos prints each twice. */
  addAdjacencySid(value: string, flagText: string, weight: string, neighbor = ''): void {
    const sids = ((this.neighbor ?? reject()).adjacencySids ??= []);
    if (sids.length === MAX_PER_LINK) reject();
    const bits = flags(flagText, 'FBVLSP');
    const sid = bits & 0x20 ? { label: mplsLabel(value) } : { index: unsigned(value) };
    if (sids.some(({ label, index }) => label === sid.label && index === sid.index)) return;
    const [ipv6, backup, group] = [0x80, 0x40, 0x08].map((mask) => flag(bits & mask));
    sids.push({
      ...sid,
      neighbor: neighbor || undefined,
      backup,
      group,
      ipv6,
      weight: unsigned(weight, 8) || undefined,
    });
  }

  /** RFC 8667 section 2.1. */
  addPrefixSid(value: string, algorithm: number, flagText: string): void {
    const bits = flags(flagText, 'RNPEVL');
    const [readvertised, node, noPhp, explicitNull] = [0x80, 0x40, 0x20, 0x10].map((mask) => flag(bits & mask));
    const sid = bits & 0x08 ? { label: mplsLabel(value) } : { index: unsigned(value) };
    ((this.prefix ?? reject()).sids ??= []).push({ ...sid, algorithm, readvertised, node, noPhp, explicitNull });
  }

  /** RFC 7794 section 2.1, and RFC 9352 section 6. */
  setPrefixFlags(text: string): void {
    const bits = flags(text, 'XRNEA');
    const entry = this.prefix ?? reject();
    entry.attributeFlags = { readvertised: flag(bits & 0x40), node: flag(bits & 0x20), anycast: flag(bits & 0x08) };
    if (bits & 0x80 && !entry.prefix.includes(':')) entry.external = true;
  }

  startApplication(): void {
    const entry = { applications: [], legacy: false, attributes: {} };
    ((this.neighbor ?? reject()).applicationEntries ??= []).push(entry);
    this.openApplication(entry.attributes);
  }

  /** For a dialect that marks each line of an application's attributes. */
  selectApplication(isSelected: boolean): void {
    const entry = this.neighbor?.applicationEntries?.at(-1) ?? reject();
    this.application = isSelected ? entry.attributes : undefined;
  }

  get mask(): ApplicationMask {
    return this.detail?.mask ?? this.neighbor?.applicationEntries?.at(-1) ?? reject();
  }

  addApplications(standard: number[], userDefined: number[]): void {
    const { mask } = this;
    if (this.isInUnindentedApplication)
      this.remark(
        "the indentation is lost, so a link's own attributes may be taken for those of the application before them",
      );
    const names = [
      ...standard.map((bit) => STANDARD_APPLICATIONS[bit] ?? `standard-${bit}`),
      ...userDefined.map((bit) => `user-${bit}`),
    ];
    mask.applications = [...new Set([...mask.applications, ...names])];
  }

  addAddress(side: 'local' | 'remote', address: string): void {
    if (side === 'local' && !this.isOnLink) this.top.addresses.push(address);
    else this.ends[`${side}Addresses`].push(address);
  }

  setIdentifier(side: 'local' | 'remote', identifier: number): void {
    this.ends[`${side}Id`] = side === 'remote' ? identifier || undefined : identifier;
  }
}
