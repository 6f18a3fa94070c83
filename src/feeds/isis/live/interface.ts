// IS-IS on one interface, as a pure machine: frames and the time go in, and `poll` returns what to send.
import { MalformedError } from '../../../wire/reader.js';
import type { Uplinks } from '../../live/uplinks.js';
import { authenticationValue, type Key } from '../auth/key.js';
import { decodePdu } from '../packet/decode.js';
import { encodePdu } from '../packet/encode.js';
import { systemIdOf } from '../packet/ids.js';
import {
  type Envelope,
  HEADER_BYTES,
  type Hello,
  type Level,
  type OutgoingPdu,
  type ReceivedPdu,
} from '../packet/model.js';
import { CircuitLevel, type MirroredLsp } from './level.js';
import { Journal } from './log.js';
import { Keyring } from '../auth/authenticator.js';
import { MAX_NEIGHBORS, HelloProtocol } from './hello.js';
import { MULTICAST } from './port.js';
import { DEFAULT_HELLO_SECONDS, type InterfaceKeys, type InterfaceSettings, type Station } from './settings.js';

export interface Transmission {
  bytes: Uint8Array;
  destination: string;
}

/** A router whose hellos fail authentication. It cannot touch an adjacency. */
export interface Stranger {
  systemId: string;
  address: string;
  problem: string;
  expiresMs: number;
}

const MIN_HELLO_GAP_MS = 100;
const LLC_BYTES = 3;
const MAX_PDU_BYTES = 1492;
/** A TLV holds 15 entries of 16 bytes. */
const ENTRY_TLV = { entries: 15, bytes: 242 };

export class IsisInterface {
  readonly journal = new Journal();
  readonly neighborhood: HelloProtocol;
  readonly levels: [CircuitLevel, CircuitLevel];
  readonly strangers = new Map<string, Stranger>();
  /** Absent while the interface is down. */
  station: Station | undefined;
  /** A router has our system ID. It would share its adjacencies with us, so we stay silent until a restart. */
  isImpersonating = false;
  private readonly helloKeys: Keyring;
  private lastHelloMs = -Infinity;
  private owesHello = false;

  constructor(
    readonly settings: InterfaceSettings,
    uplinks: Record<Level, Uplinks<MirroredLsp>>,
  ) {
    const { keys = [], areaKeys = [], domainKeys = [], rejoinSeconds } = settings;
    this.neighborhood = new HelloProtocol(settings);
    this.helloKeys = new Keyring('keys', keys);
    this.levels = [
      new CircuitLevel(1, uplinks[1], areaKeys, this.journal, rejoinSeconds),
      new CircuitLevel(2, uplinks[2], domainKeys, this.journal, rejoinSeconds),
    ];
  }

  replaceKeys({ keys = [], areaKeys = [], domainKeys = [] }: InterfaceKeys): void {
    this.helloKeys.replace(keys);
    this.levels[0].keyring.replace(areaKeys);
    this.levels[1].keyring.replace(domainKeys);
    this.journal.clearWarnings();
  }

  /** The interface came up, changed or went down. */
  setStation(station: Station | undefined): void {
    const isSame = station?.mac === this.station?.mac && station?.circuitId === this.station?.circuitId;
    this.station = station;
    if (!isSame) this.dropAdjacencies();
  }

  receive(frame: Uint8Array, mac: string, nowMs: number): void {
    const { station } = this;
    if (!station || this.isImpersonating) return;
    try {
      const pdu = decodePdu(frame);
      if (pdu.instance === undefined) this.receivePdu(pdu, mac, station, nowMs);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.journal.count('malformedPdus');
      this.journal.warn('malformed-pdu', `skipped a PDU from ${mac}: ${error.message}`, nowMs);
    }
  }

  /** Runs the timers. Hellos come first, so that the router has the adjacency up when the rest arrives. */
  poll(nowMs: number): Transmission[] {
    const { station, neighborhood } = this;
    for (const [mac, { expiresMs }] of this.strangers) if (expiresMs <= nowMs) this.strangers.delete(mac);
    if (neighborhood.expire(nowMs)) this.noteAdjacencies();
    if (!station) return [];
    const gapMs = this.owesHello ? MIN_HELLO_GAP_MS : 1000 * (this.settings.helloSeconds ?? DEFAULT_HELLO_SECONDS);
    const isHelloDue = nowMs - this.lastHelloMs >= gapMs;
    if (this.owesHello && !isHelloDue) return [];
    const hellos = isHelloDue ? neighborhood.hellos(station) : [];
    if (hellos.length > 0) this.lastHelloMs = nowMs;
    this.owesHello = false;
    const out = hellos.map((hello) => this.transmission(hello, this.helloKeys.sendingKey));
    for (const level of this.levels) {
      const key = level.keyring.sendingKey;
      const snps = level.synchronizer?.poll(station.systemId, entriesPerPdu(station, key), nowMs) ?? [];
      out.push(...snps.map((snp) => this.transmission(snp, key)));
      level.age(nowMs);
    }
    return out;
  }

  /** Ends every adjacency, and returns the hellos that tell the routers. */
  leave(): Transmission[] {
    const hellos = this.station ? this.neighborhood.farewells(this.station) : [];
    const out = hellos.map((hello) => this.transmission(hello, this.helloKeys.sendingKey));
    this.dropAdjacencies();
    return out;
  }

  private receivePdu(pdu: ReceivedPdu, mac: string, station: Station, nowMs: number): void {
    if (pdu.kind === 'lanHello' || pdu.kind === 'pointToPointHello') return this.receiveHello(pdu, mac, station, nowMs);
    const level = this.levels[pdu.level - 1]!;
    // A PSNP acknowledges or asks for LSPs, and we send none.
    if (pdu.kind === 'psnp' || !level.synchronizer || !this.neighborhood.sender(mac, pdu.level)) return;
    if (pdu.kind === 'csnp') return level.receiveCsnp(pdu, nowMs);
    level.receiveLsp(pdu, nowMs);
    if (systemIdOf(pdu.id) === station.systemId && level.database.get(pdu.id)?.lifetimeSeconds) {
      this.isImpersonating = true;
      this.dropAdjacencies();
    }
  }

  private receiveHello(hello: Hello & Envelope, mac: string, station: Station, nowMs: number): void {
    this.journal.count('hellos');
    const mismatch = this.helloKeys.mismatch(hello);
    if (mismatch) {
      this.journal.count('authenticationFailures');
      const { source: systemId, addresses, holdingSeconds } = hello;
      const expiresMs = nowMs + 1000 * Math.min(holdingSeconds, 60);
      const stranger = { systemId, address: addresses[0] ?? mac, problem: `its hellos ${mismatch}`, expiresMs };
      if (this.strangers.size < MAX_NEIGHBORS || this.strangers.has(mac)) this.strangers.set(mac, stranger);
      return;
    }
    this.strangers.delete(mac);
    if (this.neighborhood.hear(hello, mac, station, nowMs)) this.owesHello = true;
    this.noteAdjacencies();
  }

  private dropAdjacencies(): void {
    this.neighborhood.clear();
    this.noteAdjacencies();
  }

  private noteAdjacencies(): void {
    const up = this.neighborhood.all.filter(({ state }) => state === 'up');
    for (const level of this.levels) {
      level.setAdjacent(up.filter(({ levels }) => levels.includes(level.level)));
      level.retireIfDropped(up);
    }
  }

  private transmission(pdu: OutgoingPdu, key: Key | undefined): Transmission {
    const isOnLan = pdu.kind !== 'pointToPointHello' && this.neighborhood.isLan;
    return {
      bytes: encodePdu(pdu, { key, maxAreas: this.neighborhood.maxAreas }),
      destination: isOnLan ? MULTICAST[pdu.level] : MULTICAST.pointToPoint,
    };
  }
}

function entriesPerPdu({ mtu }: Station, key: Key | undefined): number {
  const authenticationBytes = key ? 2 + authenticationValue(key).length : 0;
  const room = Math.min(mtu - LLC_BYTES, MAX_PDU_BYTES) - HEADER_BYTES.psnp - authenticationBytes;
  return ENTRY_TLV.entries * Math.max(1, Math.floor(room / ENTRY_TLV.bytes));
}
