// A BGP session from the moment that TCP is up (RFC 4271 section 8). It is pure: events and the time in, actions out.
import { Framer } from '../../wire/session/framer.js';
import type { SessionAction, SessionEvent, SessionMachine } from '../../wire/session/machine.js';
import { BgpError, describeNotification, type Notification, notification } from './codec/errors.js';
import { bgpFraming, type BgpMessage, decodeMessage } from './codec/message.js';
import { encodeCapabilities, type Open } from './codec/open.js';
import type { Update } from './codec/update.js';

type Action = SessionAction<BgpMessage>;

/** The hold time until the peer's OPEN arrives (section 8.2.2). */
const OPEN_WAIT_MS = 240_000;

export interface SessionSettings {
  asn: number;
  routerId: string;
  peerAsn: number;
  holdSeconds: number;
  /** How long the peer should keep our routes when the session breaks (RFC 4724). */
  restartSeconds: number;
}

export class BgpSession implements SessionMachine<BgpMessage> {
  state: 'opensent' | 'openconfirm' | 'established' | 'idle' = 'opensent';
  peerOpen: Open | undefined;
  private readonly framer = new Framer(bgpFraming());
  private readonly open: Open;
  private holdMs = OPEN_WAIT_MS;
  private holdExpiresMs = Infinity;
  private keepaliveDueMs = Infinity;

  /** `hasRestarted`: this process has had no session with the peer yet. */
  constructor(
    private readonly settings: SessionSettings,
    hasRestarted = false,
  ) {
    const { asn, routerId, holdSeconds, restartSeconds } = settings;
    const capabilities = { gracefulRestart: { restartSeconds, hasRestarted }, addPath: { receive: true } };
    this.open = { type: 'open', asn, routerId, holdSeconds, linkState: true, fourOctetAs: true, ...capabilities };
  }

  get deadlineMs(): number {
    return this.state === 'idle' ? Infinity : Math.min(this.holdExpiresMs, this.keepaliveDueMs);
  }

  handle(event: SessionEvent, nowMs: number): Action[] {
    if (this.state === 'idle') return [];
    switch (event.type) {
      case 'connected':
        this.holdExpiresMs = nowMs + this.holdMs;
        return [{ type: 'send', message: this.open }];
      case 'bytes':
        return this.receiveBytes(event.bytes, nowMs);
      case 'timer':
        if (nowMs < this.holdExpiresMs) return nowMs < this.keepaliveDueMs ? [] : this.sendKeepalive(nowMs);
        return this.close('the hold timer expired', notification('hold-timer-expired'));
      case 'stop':
        return this.close('Cairn is stopping', notification('administrative-shutdown'));
    }
  }

  private receiveBytes(bytes: Uint8Array, nowMs: number): Action[] {
    const actions: Action[] = [];
    try {
      for (const frame of this.framer.push(bytes)) {
        actions.push(...this.receive(decodeMessage(frame, this.peerOpen?.addPath?.send ? 'present' : 'absent'), nowMs));
        if (this.state === 'idle') break;
        this.holdExpiresMs = nowMs + this.holdMs;
      }
    } catch (fault) {
      if (!(fault instanceof BgpError)) throw fault;
      actions.push(...this.close(fault.message, fault.notification));
    }
    return actions;
  }

  private receive(message: BgpMessage, nowMs: number): Action[] {
    if (message.type === 'notification') return this.close(`the peer sent ${describeNotification(message)}`);
    if (this.state === 'opensent' && message.type === 'open') {
      this.checkOpen(message);
      this.state = 'openconfirm';
      this.peerOpen = message;
      this.holdMs = 1000 * Math.min(message.holdSeconds, this.open.holdSeconds) || Infinity;
      return this.sendKeepalive(nowMs);
    }
    if (this.state === 'openconfirm' && message.type === 'keepalive') {
      this.state = 'established';
      return [{ type: 'up' }];
    }
    if (this.state !== 'established' || message.type === 'open') {
      throw new BgpError('unexpected-message', `the peer sent ${message.type} in the state ${this.state}`);
    }
    return message.type === 'update' ? [{ type: 'deliver', message: this.withoutLoops(message) }] : [];
  }

  /** Section 6.2. */
  private checkOpen({ asn, routerId, holdSeconds, linkState, fourOctetAs }: Open): void {
    const { peerAsn } = this.settings;
    if (!linkState || !fourOctetAs) {
      const missing = encodeCapabilities({ asn: this.open.asn, linkState: !linkState, fourOctetAs: !fourOctetAs });
      const what = linkState ? 'four-octet AS numbers' : 'the link-state address family';
      throw new BgpError('unsupported-capability', `the peer does not offer ${what}`, missing);
    }
    if (asn !== peerAsn) throw new BgpError('bad-peer-as', `the peer is in AS ${asn}, and we expect ${peerAsn}`);
    if (routerId === '0.0.0.0' || (routerId === this.open.routerId && asn === this.open.asn)) {
      throw new BgpError('bad-bgp-identifier', `the peer's router ID ${routerId} is zero or our own`);
    }
    if (holdSeconds === 1 || holdSeconds === 2) {
      throw new BgpError('unacceptable-hold-time', `the peer's hold time of ${holdSeconds} s is below 3`);
    }
  }

  /** Our own routes, come back (section 9.1.2), and those whose path cannot be read, count as withdrawn. */
  private withoutLoops(update: Update): Update {
    const { asPath, originatorId, announced, withdrawn, pathIds: ids } = update;
    if (asPath && !asPath.includes(this.open.asn) && originatorId !== this.open.routerId) return update;
    const pathIds = ids && { announced: [], withdrawn: [...ids.withdrawn, ...ids.announced] };
    return { ...update, announced: [], withdrawn: [...withdrawn, ...announced], pathIds };
  }

  private sendKeepalive(nowMs: number): Action[] {
    this.keepaliveDueMs = nowMs + this.holdMs / 3;
    return [{ type: 'send', message: { type: 'keepalive' } }];
  }

  private close(reason: string, lastMessage?: Notification): Action[] {
    this.state = 'idle';
    return [...(lastMessage ? [{ type: 'send', message: lastMessage } as const] : []), { type: 'close', reason }];
  }
}
