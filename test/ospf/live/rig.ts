// A machine on a fake clock, and routers whose every packet the test chooses.
import { Authenticator } from '../../../src/feeds/ospf/auth/authenticator.js';
import { OspfInterface } from '../../../src/feeds/ospf/live/interface.js';
import { Areas } from '../../../src/feeds/ospf/live/areas.js';
import { Publisher } from '../../../src/feeds/ospf/live/publisher.js';
import { Readiness, statusOf } from '../../../src/feeds/ospf/live/status.js';
import { decodePacket } from '../../../src/feeds/ospf/packet/decode.js';
import { encodePacket } from '../../../src/feeds/ospf/packet/encode.js';
import { Ted } from '../../../src/ted/ted.js';
import { parseIpv4 } from '../../../src/wire/address.js';
import { setFletcher } from '../../../src/wire/checksum.js';
import { Writer } from '../../../src/wire/writer.js';

export const [I, M, MS] = [4, 2, 1];
export const US = parseIpv4('10.9.1.100');
export const HIGH = '10.255.0.1';
export const LOW = '1.1.1.1';
const MASK = 0xffffff00;

export function lsa({ version = 2, type, id = 0, origin, sequence = 1, age = 1 }, body) {
  const writer = new Writer().u16(age).u16(type).u32(id).u32(parseIpv4(origin));
  writer
    .u32((0x80000000 + sequence) % 2 ** 32)
    .zeros(2)
    .u16(20 + body.length);
  const bytes = writer.bytes(body).finish();
  if (version === 2) bytes[2] = 0x02;
  setFletcher(bytes, 2, bytes.length, 16);
  return bytes;
}

/** `neighbors` are router IDs at the ends of point-to-point links, or `{ lan }` with the designated router's name. */
export function routerLsa(origin, { version = 2, neighbors = [], ...fields } = {}) {
  const name = version === 2 ? { type: 1, id: parseIpv4(origin) } : { type: 0x2001 };
  const body = new Writer().u32(version === 2 ? neighbors.length : 0x13);
  for (const neighbor of neighbors) {
    const [type, far] = [neighbor.lan ? 2 : 1, parseIpv4(neighbor.lan ?? neighbor)];
    if (version === 2)
      body
        .u32(far)
        .u32(neighbor.lan ? far : far & 0xffff)
        .u8(type)
        .u8(0)
        .u16(10);
    else
      body
        .u8(type)
        .u8(0)
        .u16(10)
        .u32(far & 0xffff)
        .u32(parseIpv4(origin) & 0xffff)
        .u32(far);
  }
  return lsa({ version, origin, ...name, ...fields }, body.finish());
}

export function externalLsa(origin, index, fields) {
  return lsa(
    { type: 5, id: 0x64400000 + index, origin, ...fields },
    new Writer().u32(0xffffffff).u32(20).zeros(8).finish(),
  );
}

export const headerOf = (bytes) => bytes.subarray(0, 20);

/** One database and one clock, for any number of interfaces. */
export class World {
  nowMs = 1_800_000_000_000;
  ted = new Ted();
  publisher = new Publisher(this.ted);
  rigs = [];

  constructor({ version = 2, instanceId = 0, maxLsas = undefined } = {}) {
    Object.assign(this, { version, instanceId, areas: new Areas({ version, instanceId }, maxLsas) });
  }

  /** Lets time pass, with a tick at each deadline. */
  wait(durationMs) {
    const endMs = this.nowMs + durationMs;
    for (;;) {
      const [rig] = this.rigs.toSorted((a, b) => a.machine.deadlineMs - b.machine.deadlineMs);
      if (rig.machine.deadlineMs > endMs) break;
      this.nowMs = Math.max(this.nowMs, rig.machine.deadlineMs);
      rig.handle({ type: 'tick' });
    }
    this.nowMs = endMs;
  }

  snapshot() {
    for (let update; !update?.viewpoint;) {
      update = structuredClone(this.areas.update(this.nowMs));
      for (const { message } of this.publisher.publish(update, this.nowMs))
        this.rigs[0].handle({ type: 'fault', message });
    }
    return this.ted.snapshot();
  }

  /** "router 10.255.0.1 #2" for each LSA that is held. */
  held() {
    this.snapshot();
    const describe = ({ type, advertisingRouter, sequence }) => `${type} ${advertisingRouter} #${sequence & 0xffff}`;
    return [...this.ted.advertisements()].map(describe).sort();
  }
}

export class Rig {
  log = [];
  /** Decoded, with `destination` and `bytes`. */
  sent = [];

  constructor(settings = {}, world = new World()) {
    const { version, instanceId, areas } = world;
    this.world = world;
    this.readiness = new Readiness(world.nowMs);
    this.port = {
      index: 5,
      mtu: 1500,
      address: version === 2 ? '10.9.1.100' : 'fe80::100',
      ipv4: { address: US, mask: MASK },
    };
    this.machine = new OspfInterface({
      version,
      instanceId,
      areas,
      settings: { interface: `eth${world.rigs.length}`, ...settings },
    });
    world.rigs.push(this);
    this.handle({ type: 'up', port: this.port });
  }

  handle(event) {
    for (const action of this.machine.handle(event, this.world.nowMs)) {
      if (action.type === 'log') this.log.push(action.message);
      else this.sent.push({ ...decodePacket(action.bytes), ...action });
    }
  }

  /** Removes what was sent, and returns the bodies of one type, each with its destination. */
  take(type) {
    return this.sent.splice(0).flatMap(({ body, destination }) => (body.type === type ? { ...body, destination } : []));
  }

  get status() {
    this.world.snapshot();
    return statusOf([this.machine], {}, this.world.nowMs);
  }

  get states() {
    return this.machine.neighbors.map(({ state }) => state);
  }

  get blocksReadiness() {
    return this.judgement.blocksReadiness;
  }

  get judgement() {
    this.world.snapshot();
    return this.readiness.judge([this.machine], [this.world.areas], this.world.nowMs);
  }

  router(id = HIGH, options = {}) {
    return new Router(this, id, options);
  }
}

class Router {
  constructor(rig, id, { host = 1, areaId = 0, keys = [], unicast = false, hello = {} }) {
    const { version, instanceId } = rig.world;
    const multicast = version === 2 ? '224.0.0.5' : 'ff02::5';
    this.rig = rig;
    this.sender = { version, instanceId, areaId, routerId: parseIpv4(id) };
    this.source = version === 2 ? `10.9.1.${host}` : `fe80::${host}`;
    this.destination = unicast ? rig.port.address : multicast;
    this.authenticator = new Authenticator(version, keys);
    this.identity = version === 2 ? parseIpv4(this.source) : this.sender.routerId;
    this.helloFields = { networkMask: MASK, priority: 1, options: 0x02, helloSeconds: 10, deadSeconds: 40, ...hello };
  }

  seal(body) {
    return this.authenticator.seal(encodePacket(this.sender, body), this, this.rig.world.nowMs);
  }

  deliver(bytes) {
    const destination = this.sender.version === 2 ? this.destination : undefined;
    this.rig.handle({ type: 'packet', datagram: { bytes, source: this.source, destination } });
    return bytes;
  }

  send(body) {
    return this.deliver(this.seal(body));
  }

  /** Its fields other than the neighbours stay for later hellos. */
  hello({ neighbors = [US], ...fields } = {}) {
    Object.assign(this.helloFields, fields);
    return this.send({ type: 'hello', designatedRouter: 0, backupRouter: 0, ...this.helloFields, neighbors });
  }

  describe(flags, sequence, lsas = [], fields = {}) {
    this.send({
      type: 'description',
      mtu: 1500,
      options: 0x42,
      flags,
      sequence,
      headers: lsas.map(headerOf),
      ...fields,
    });
  }

  update(...lsas) {
    this.send({ type: 'update', lsas });
  }

  /** Up to two-way. */
  greet(fields) {
    this.hello({ ...fields, neighbors: [] });
    this.hello();
    return this;
  }

  /** The description exchange, as master. */
  list(lsas, fields) {
    this.describe(I | M | MS, 100, [], fields);
    this.describe(MS, 101, lsas, fields);
    return this;
  }

  /** Answers requests until none is left. */
  answer(lsas) {
    const matches = (bytes, { linkStateId, advertisingRouter }) =>
      bytes.readUInt32BE(4) === linkStateId && bytes.readUInt32BE(8) === advertisingRouter;
    for (let request; (request = this.rig.take('request').at(-1));) {
      this.update(...request.requests.map((name) => lsas.find((bytes) => matches(bytes, name))));
    }
    return this;
  }

  synchronize(lsas, helloFields) {
    return this.greet(helloFields).list(lsas).answer(lsas);
  }

  /** Lets time pass while it keeps sending hellos. */
  stayFor(durationMs) {
    for (let left = durationMs; left > 0; left -= 5000) {
      this.rig.world.wait(Math.min(left, 5000));
      this.hello();
    }
  }
}
