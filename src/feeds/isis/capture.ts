// IS-IS from captures. Keys are not needed: each LSP's own checksum decides.
import type { CaptureConsumer, CapturedPacket, CaptureReport } from '../../wire/capture/consumer.js';
import type { FeedOpener } from '../../ted/facts.js';
import { MalformedError } from '../../wire/reader.js';
import { compareInstances, isPurge, type Lsdb, MAX_LSPS } from './lsdb.js';
import { LsdbFeed } from './feed.js';
import { decodeLspContent } from './lsp/decode.js';
import type { DecodeOptions } from './lsp/decoding.js';
import { decodePdu } from './packet/decode.js';
import type { Csnp, Envelope, Hello, Level, Lsp } from './packet/model.js';

/** Each level of each instance (RFC 8202) has one. */
const MAX_DATABASES = 64;

interface Scope {
  view: LsdbFeed;
  database: Lsdb;
  /** The routers whose hellos this file holds, each with its last. */
  heard: Map<string, { atMs: number; holdingMs: number }>;
  /** Those that were still speaking at the end of an earlier file. */
  earlierVantages: string[];
  /** LSPs that this file's CSNPs list, and the database lacks. */
  missing: Set<string>;
}

export class IsisCapture implements CaptureConsumer {
  private readonly scopes = new Map<string, Scope>();

  constructor(
    private readonly ted: FeedOpener,
    private readonly decoding: DecodeOptions = {},
  ) {}

  packet(packet: CapturedPacket, report: CaptureReport): void {
    if (packet.kind !== 'isis') return;
    try {
      const pdu = decodePdu(packet.bytes);
      if (pdu.kind === 'lsp') this.readLsp(pdu, packet, report);
      else if (pdu.kind === 'csnp') this.readCsnp(pdu, report);
      else if (pdu.kind !== 'psnp') this.readHello(pdu, packet, report);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      if (packet.truncated) return;
      report.count('malformedPdus');
      report.warn('isis-malformed', `frame ${packet.frame}: skipped an IS-IS PDU: ${error.message}`);
    }
  }

  publish(timeMs: number): void {
    for (const scope of this.scopes.values()) {
      scope.database.age(timeMs);
      scope.view.setVantages(vantagesOf(scope));
      scope.view.publish(timeMs);
    }
  }

  endFile(report: CaptureReport): void {
    for (const [name, scope] of this.scopes) {
      const [example] = scope.missing;
      if (example !== undefined) {
        const counted = `${scope.missing.size} of the IS-IS ${name} LSPs that its CSNPs list, such as ${example}`;
        report.warn(`isis-missing ${name}`, `the capture lacks ${counted}; capture while an adjacency comes up`);
      }
      scope.earlierVantages = vantagesOf(scope);
      scope.heard.clear();
      scope.missing.clear();
      scope.database.freeze();
    }
  }

  private readLsp(lsp: Lsp & Envelope, { timeMs, frame }: CapturedPacket, report: CaptureReport): void {
    report.count('lsps');
    const scope = this.scope(lsp.level, lsp, report);
    if (!scope || lsp.sequence === 0) return;
    const { database } = scope;
    scope.missing.delete(lsp.id);
    database.age(timeMs);
    const held = database.get(lsp.id);
    const order = held ? compareInstances(lsp, held) : 1;
    if (held && order === 0) database.confirm(held, lsp, timeMs);
    if (order <= 0) return;
    if (!database.hasRoomFor(lsp.id)) {
      return report.warn('isis-full', `frame ${frame}: a level has more than ${MAX_LSPS} LSPs; the rest are skipped`);
    }
    const content = decodeLspContent(lsp, this.decoding);
    for (const problem of content.malformed) {
      report.count('malformedTlvs');
      report.warn('isis-malformed-tlv', `frame ${frame}: LSP ${lsp.id}: skipped ${problem}`);
    }
    database.install(lsp, content, timeMs);
  }

  private readCsnp(csnp: Csnp & Envelope, report: CaptureReport): void {
    const scope = this.scope(csnp.level, csnp, report);
    if (!scope) return;
    for (const entry of csnp.entries) {
      if (isPurge(entry) || entry.sequence === 0) scope.missing.delete(entry.id);
      else if (!scope.database.get(entry.id) && scope.missing.size < MAX_LSPS) scope.missing.add(entry.id);
    }
  }

  private readHello(hello: Hello & Envelope, { timeMs }: CapturedPacket, report: CaptureReport): void {
    report.count('hellos');
    for (const level of hello.kind === 'lanHello' ? [hello.level] : hello.levels) {
      const heard = this.scope(level, hello, report)?.heard;
      if (heard && heard.size < MAX_LSPS)
        heard.set(hello.source, { atMs: timeMs, holdingMs: 1000 * hello.holdingSeconds });
    }
  }

  private scope(level: Level, { instance }: Envelope, report: CaptureReport): Scope | undefined {
    const name = instance === undefined ? `level-${level}` : `level-${level} instance ${instance}`;
    if (this.scopes.has(name)) return this.scopes.get(name);
    if (this.scopes.size === MAX_DATABASES) {
      return void report.warn('isis-instances', `more than ${MAX_DATABASES} IS-IS databases; ${name} is skipped`);
    }
    const view = new LsdbFeed(this.ted, level, instance === undefined ? 'captures' : `captures, instance ${instance}`);
    const scope: Scope = {
      view,
      database: view.addDatabase(),
      heard: new Map(),
      earlierVantages: [],
      missing: new Set(),
    };
    this.scopes.set(name, scope);
    return scope;
  }
}

/** A router that fell silent while others went on may be dead, so the network is not judged from there. */
function vantagesOf({ heard, earlierVantages }: Scope): string[] {
  let lastHelloMs = -Infinity;
  for (const { atMs } of heard.values()) lastHelloMs = Math.max(lastHelloMs, atMs);
  const speaking = [...heard].filter(([, { atMs, holdingMs }]) => atMs + holdingMs >= lastHelloMs);
  return [...earlierVantages, ...speaking.map(([systemId]) => systemId)];
}
