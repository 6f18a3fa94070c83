// BGP-LS sessions in a capture, as a topology.
import type { CapturedPacket, CaptureConsumer, CaptureReport } from '../../wire/capture/consumer.js';
import { type StreamReader, TcpReassembler } from '../../wire/capture/tcp.js';
import { Framer } from '../../wire/session/framer.js';
import type { FeedOpener } from '../../ted/facts.js';
import { PathSelector } from './add-path.js';
import { BgpError } from './codec/errors.js';
import { bgpFraming, decodeMessage, MARKER } from './codec/message.js';
import type { Open } from './codec/open.js';
import type { PathIdUse } from './codec/update.js';
import { LinkStateDatabase } from './lsdb.js';

const MAX_CAPTURED_SESSIONS = 64;

const BGP_PORT = 179;
/** Other people's sessions may have agreed on extended messages (RFC 8654). */
const FRAMING = bgpFraming(0xffff);

export class BgpLsCaptures implements CaptureConsumer {
  private readonly databases = new Map<string, LinkStateDatabase>();
  /** Both by direction, for the latest session. */
  private readonly opens = new Map<string, Open>();
  private readonly selectors = new Map<string, PathSelector>();
  private readonly tcp = new TcpReassembler({
    port: BGP_PORT,
    recognizes: (payload) => payload.length >= FRAMING.headerLength && MARKER.compare(payload, 0, MARKER.length) === 0,
    // A speaker keeps a table for each peer (RFC 4271 section 3.2).
    open: (source, destination) =>
      new MessageStream((frame, report) => this.receive(source, destination, frame, report)),
  });

  constructor(private readonly ted: FeedOpener) {}

  packet(packet: CapturedPacket, report: CaptureReport): void {
    this.tcp.packet(packet, report);
  }

  publish(): void {
    for (const database of this.databases.values()) database.publish();
  }

  endFile(report: CaptureReport): void {
    this.tcp.endFile(report);
    // Where a last session brought no routes, those of the one before stay.
    for (const database of this.databases.values()) if (database.syncedRoutes > 0) database.endSync();
    this.publish();
  }

  /** RFC 7911 section 5: one side must offer to send them, and the other to receive them. */
  private pathIdUse(source: string, destination: string): PathIdUse {
    const [sender, receiver] = [
      this.opens.get(`${source} to ${destination}`),
      this.opens.get(`${destination} to ${source}`),
    ];
    if (!sender || !receiver) return 'unknown';
    return sender.addPath?.send && receiver.addPath?.receive ? 'present' : 'absent';
  }

  private receive(source: string, destination: string, frame: Uint8Array, report: CaptureReport): void {
    const session = `${source} to ${destination}`;
    const message = decodeMessage(frame, this.pathIdUse(source, destination));
    let database = this.databases.get(session);
    if (message.type === 'open' && message.linkState) {
      if (database || this.opens.size < 4 * MAX_CAPTURED_SESSIONS) this.opens.set(session, message);
      this.selectors.delete(session);
      database?.beginSync();
    }
    if (message.type !== 'update') return;
    if (message.endOfRib && database?.syncedRoutes) database.endSync();
    if (message.announced.length + message.withdrawn.length === 0) return;
    if (!database) {
      if (this.databases.size >= MAX_CAPTURED_SESSIONS) {
        return report.warn('bgpLsSessions', `BGP-LS sessions past the limit of ${MAX_CAPTURED_SESSIONS} are skipped`);
      }
      this.databases.set(session, (database = new LinkStateDatabase(this.ted, `captures ${session}`)));
    }
    report.count('bgpLsUpdates');
    const selector = this.selectors.get(session) ?? new PathSelector();
    this.selectors.set(session, selector);
    for (const update of selector.select(message)) database.apply(update, report);
  }
}

/** Reads messages from a stream that may start, or go on after a gap, in the middle of one. */
class MessageStream implements StreamReader {
  private framer: Framer | undefined;
  /** The end of the bytes searched so far, which may hold the start of a header. */
  private searched = Buffer.alloc(0);

  constructor(private readonly receive: (frame: Uint8Array, report: CaptureReport) => void) {}

  data(bytes: Uint8Array, report: CaptureReport): void {
    const aligned = this.framer ? bytes : this.fromFirstHeader(bytes);
    if (!aligned) return;
    const skipping = (read: () => void): boolean => {
      try {
        read();
        return false;
      } catch (fault) {
        if (!(fault instanceof BgpError)) throw fault;
        report.count('skippedBgpMessages');
        report.warn('skippedBgpMessages', `skipped a BGP message: ${fault.message}`);
        return true;
      }
    };
    const framer = (this.framer ??= new Framer(FRAMING));
    const isOutOfStep = skipping(() => {
      for (const frame of framer.push(aligned)) skipping(() => this.receive(frame, report));
    });
    if (isOutOfStep) this.framer = undefined;
  }

  gap(report: CaptureReport): void {
    report.warn('tcpGaps', 'the capture lacks part of a BGP session, so its topology may be incomplete');
    [this.framer, this.searched] = [undefined, Buffer.alloc(0)];
  }

  private fromFirstHeader(fresh: Uint8Array): Uint8Array | undefined {
    const bytes = Buffer.concat([this.searched, fresh]);
    const last = bytes.length - FRAMING.headerLength;
    for (let at = bytes.indexOf(MARKER); at >= 0 && at <= last; at = bytes.indexOf(MARKER, at + 1)) {
      // The message before may end in ones: the marker is the last sixteen of a run.
      if (bytes[at + MARKER.length] === 0xff) continue;
      this.searched = Buffer.alloc(0);
      return bytes.subarray(at);
    }
    this.searched = bytes.subarray(Math.max(0, last + 1));
    return undefined;
  }
}
