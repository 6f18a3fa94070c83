// OSPF of both versions from captures. No keys are needed, and each LSA's own checksum decides whether it counts.
import type { CaptureConsumer, CapturedPacket, CaptureReport } from '../../wire/capture/consumer.js';
import type { FeedOpener } from '../../ted/facts.js';
import { formatIpv4 } from '../../wire/address.js';
import { MalformedError } from '../../wire/reader.js';
import { Lsdb, MAX_LSAS, type Place, type StoredLsa } from './lsdb.js';
import { checksumIsValid } from './packet/checksum.js';
import { decodePacket } from './packet/decode.js';
import { HEADER_SIZE, type Packet, type PacketHeader } from './packet/model.js';
import { LsdbFeed } from './feed.js';

const MAX_SENDERS = 10_000;
/** Bounds how many instances that are no longer in a database are held for their check. */
const MAX_UNCHECKED_REPLACED = 100_000;

/** A router whose own packets are in the capture. */
interface Sender {
  routerId: number;
  areaId: number;
  place: Place;
  /** When its hellos would count as having stopped. */
  deadAtMs: number;
  hasPriorityZero: boolean;
  hasRequested: boolean;
  hasFlooded: boolean;
}

interface Recording {
  publisher: LsdbFeed;
  senders: Map<string, Sender>;
}

export class OspfCapture implements CaptureConsumer {
  private readonly recordings = new Map<number, Recording>();
  /** Whether these are malformed is known at no cost once they have been published. */
  private unchecked: { lsas: StoredLsa[]; frames: number[]; report?: CaptureReport } = { lsas: [], frames: [] };
  private nowMs = 0;

  constructor(private readonly ted: FeedOpener) {}

  packet(captured: CapturedPacket, report: CaptureReport): void {
    if (captured.kind !== 'ospf') return;
    let packet: Packet;
    try {
      packet = decodePacket(captured.truncated ? cutToLength(captured.bytes) : captured.bytes);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      report.count('malformedPackets');
      if (!captured.truncated)
        report.warn('ospf-packet', `frame ${captured.frame}: a malformed OSPF packet was skipped: ${error.message}`);
      return;
    }
    const { header, body } = packet;
    if (!captured.truncated && !checksumIsValid(captured.bytes, header, captured)) {
      report.count('badPacketChecksums');
      report.warn(
        'ospf-checksum',
        `frame ${captured.frame}: a bad OSPF packet checksum; its LSAs count if their own are right`,
      );
    }
    const { publisher, senders } = this.recordingOf(header);
    const sender = senderOf(senders, header);
    if (body.type === 'hello') {
      report.count('hellos');
      Object.assign(sender, {
        deadAtMs: captured.timeMs + 1000 * body.deadSeconds,
        hasPriorityZero: body.priority === 0,
      });
    }
    if (body.type === 'request') sender.hasRequested = true;
    if (body.type !== 'update') return;

    sender.hasFlooded = true;
    const skip = (counter: string, message: string): void => {
      report.count(counter);
      report.warn(`ospf-${counter}`, `frame ${captured.frame}: ${message}`);
    };
    if (body.damage && !captured.truncated)
      skip('malformedLsas', `the rest of an LS Update was skipped: ${body.damage}`);
    report.count('lsas', body.lsas.length);
    for (const bytes of body.lsas) {
      const installation = publisher.database.install(sender.place, bytes, captured.timeMs);
      if (installation.outcome === 'bad-checksum') skip('badLsaChecksums', 'an LSA with a bad checksum was skipped');
      if (installation.outcome === 'over-limit')
        skip('lsasOverLimit', `LSAs past the limit of ${MAX_LSAS} were skipped`);
      if (installation.outcome !== 'newer') continue;
      const { lsa, former } = installation;
      publisher.noteInstalled(lsa, former);
      this.unchecked.report = report;
      this.unchecked.frames.push(captured.frame);
      if (this.unchecked.lsas.push(lsa) > publisher.database.size + MAX_UNCHECKED_REPLACED) this.reportMalformed();
    }
  }

  publish(timeMs: number): void {
    this.nowMs = timeMs;
    for (const { publisher, senders } of this.recordings.values()) {
      const { database } = publisher;
      database.age(timeMs);
      const all = [...senders.values()];
      const listeners = all.filter(
        (one) =>
          one.hasPriorityZero && one.hasRequested && !one.hasFlooded && database.lsasOf(one.routerId).length === 0,
      );
      // A router that has gone silent vouches for nothing, unless it is the last that we heard in its area.
      const routers = all.filter((one) => !listeners.includes(one));
      const liveAreas = new Set(routers.filter(({ deadAtMs }) => deadAtMs >= timeMs).map(({ areaId }) => areaId));
      const heard = routers.filter(({ deadAtMs, areaId }) => deadAtMs >= timeMs || !liveAreas.has(areaId));
      publisher.publish(timeMs, { heard, listeners: listeners.map(({ routerId }) => routerId), stale: false });
    }
    this.reportMalformed();
  }

  endFile(): void {
    for (const { publisher, senders } of this.recordings.values()) {
      publisher.database.freeze(this.nowMs);
      for (const sender of senders.values()) sender.deadAtMs = sender.deadAtMs >= this.nowMs ? Infinity : -Infinity;
    }
  }

  private reportMalformed(): void {
    const { lsas, frames, report } = this.unchecked;
    this.unchecked = { lsas: [], frames: [] };
    lsas.forEach(({ fault, header: { type, advertisingRouter } }, at) => {
      if (fault === undefined) return;
      const name = `a malformed type ${type} LSA of ${formatIpv4(advertisingRouter)}`;
      report!.count('malformedLsas');
      report!.warn('ospf-malformedLsas', `frame ${frames[at]}: ${name} was skipped: ${fault}`);
    });
  }

  private recordingOf({ version, instanceId }: PacketHeader): Recording {
    const key = 256 * version + instanceId;
    if (!this.recordings.has(key)) {
      this.recordings.set(key, {
        publisher: new LsdbFeed(this.ted, new Lsdb({ version, instanceId }), 'captures'),
        senders: new Map(),
      });
    }
    return this.recordings.get(key)!;
  }
}

function senderOf(senders: Map<string, Sender>, { routerId, areaId }: PacketHeader): Sender {
  const key = `${routerId} ${areaId}`;
  const sender = senders.get(key) ?? {
    routerId,
    areaId,
    place: { areaId, link: 'capture' },
    deadAtMs: Infinity,
    hasPriorityZero: false,
    hasRequested: false,
    hasFlooded: false,
  };
  if (senders.size < MAX_SENDERS) senders.set(key, sender);
  return sender;
}

/** Makes a packet that the snap length cut short claim what is left, so that its first LSAs can be read. */
function cutToLength(bytes: Uint8Array): Uint8Array {
  if (bytes.length < HEADER_SIZE[3]) return bytes;
  const copy = Buffer.from(bytes);
  copy.writeUInt16BE(Math.min(copy.readUInt16BE(2), copy.length), 2);
  return copy;
}
