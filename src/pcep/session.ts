// The PCE's side of a PCEP session (RFC 5440 appendix A). It is pure: events and the time in, actions out.
import { Framer } from '../wire/session/framer.js';
import type { SessionAction, SessionEvent, SessionMachine } from '../wire/session/machine.js';
import { MalformedError } from '../wire/reader.js';
import { type ClientCapabilities, capabilitiesOf } from './capabilities.js';
import { describeError, type ErrorName, PcepError } from './codec/errors.js';
import { decodeMessage, errorMessage, PCEP_FRAMING, type PcepMessage } from './codec/message.js';
import { firstOf, type PcepObject } from './codec/objects.js';
import type { DialectName } from './dialect.js';

type Action = SessionAction<PcepMessage>;

/** OpenWait and KeepWait (section 6.2). */
const ESTABLISHMENT_MS = 60_000;
/** MAX-UNKNOWN-MESSAGES and MAX-UNKNOWN-REQUESTS (sections 6.9 and 7.4.2). */
const MAX_UNKNOWN_PER_MINUTE = 5;

/** Section 7.17. */
const CLOSE_REASON = { unexplained: 1, deadTimer: 2, malformed: 3, unknownRequests: 4, unknownMessages: 5 } as const;

const send = (message: PcepMessage): Action => ({ type: 'send', message });
const KEEPALIVE = send({ type: 'keepalive', objects: [] });

function closeMessage(reason: keyof typeof CLOSE_REASON): PcepMessage {
  return { type: 'close', objects: [{ kind: 'close', reason: CLOSE_REASON[reason] }] };
}

export interface SessionOptions {
  /** In place of the one that the client's Open suggests. */
  dialect?: DialectName;
  isSecure?: boolean;
}

export class PcepSession implements SessionMachine<PcepMessage> {
  state: 'open-wait' | 'keep-wait' | 'up' | 'closed' = 'open-wait';
  /** Known once the client's Open is accepted: the RFC's RemoteOK. */
  capabilities: ClientCapabilities | undefined;
  private readonly framer = new Framer(PCEP_FRAMING);
  /** The RFC's LocalOK. */
  private isOpenAcknowledged = false;
  private hasRenegotiated = false;
  /** The end of OpenWait, KeepWait or the dead timer, by state. */
  private expiresMs = Infinity;
  private keepaliveDueMs = Infinity;
  private readonly unknownAtMs = { unknownMessages: [] as number[], unknownRequests: [] as number[] };

  constructor(
    private open: PcepObject<'open'>,
    private readonly options: SessionOptions = {},
  ) {}

  get deadlineMs(): number {
    return this.state === 'closed' ? Infinity : Math.min(this.expiresMs, this.keepaliveDueMs);
  }

  handle(event: SessionEvent, nowMs: number): Action[] {
    if (this.state === 'closed') return [];
    switch (event.type) {
      case 'connected':
        return this.sendOpen(nowMs);
      case 'bytes':
        return this.receiveBytes(event.bytes, nowMs);
      case 'timer':
        return this.expire(nowMs);
      case 'stop':
        return this.close('Cairn is stopping', closeMessage('unexplained'));
    }
  }

  private sendOpen(nowMs: number): Action[] {
    this.expiresMs = nowMs + ESTABLISHMENT_MS;
    return [send({ type: 'open', objects: [this.open] })];
  }

  private sendKeepalive(nowMs: number): Action[] {
    this.keepaliveDueMs = nowMs + (1000 * this.open.keepaliveSeconds || Infinity);
    return [KEEPALIVE];
  }

  private expire(nowMs: number): Action[] {
    if (nowMs < this.expiresMs) return nowMs < this.keepaliveDueMs ? [] : this.sendKeepalive(nowMs);
    if (this.state === 'up') return this.close('the dead timer expired', closeMessage('deadTimer'));
    return this.state === 'open-wait'
      ? this.refuse('no-open-in-time', 'no Open within a minute')
      : this.refuse('no-keepalive-in-time', 'our Open was not acknowledged within a minute');
  }

  private receiveBytes(bytes: Uint8Array, nowMs: number): Action[] {
    const actions: Action[] = [];
    try {
      for (const frame of this.framer.push(bytes)) {
        const message = decodeMessage(frame);
        if (message.type === 'close') {
          actions.push(...this.close(`the client sent Close, reason ${firstOf(message.objects, 'close')?.reason}`));
        } else if (message.type === 'startTls') {
          actions.push(...this.refuseTls());
        } else {
          actions.push(...(this.state === 'up' ? this.receive(message, nowMs) : this.establish(message, nowMs)));
        }
        if (this.state === 'closed') return actions;
        if (this.state === 'up') this.expiresMs = nowMs + this.capabilities!.deadMs;
      }
    } catch (fault) {
      if (!(fault instanceof MalformedError)) throw fault;
      if (this.state === 'up') actions.push(...this.close(`malformed: ${fault.message}`, closeMessage('malformed')));
      else actions.push(...this.refuse(fault instanceof PcepError ? fault.error : 'invalid-open', fault.message));
    }
    return actions;
  }

  private establish({ type, objects }: PcepMessage, nowMs: number): Action[] {
    const actions: Action[] = [];
    if (type === 'open' && (!this.capabilities || this.hasRenegotiated)) {
      this.capabilities = capabilitiesOf(objects, this.options.dialect);
      this.state = 'keep-wait';
      this.expiresMs = nowMs + ESTABLISHMENT_MS;
      actions.push(...this.sendKeepalive(nowMs));
    } else if (type === 'keepalive' && (this.capabilities || this.hasRenegotiated)) {
      this.isOpenAcknowledged = true;
    } else if (type === 'error') {
      return this.renegotiate(objects, nowMs);
    } else {
      return this.refuse('invalid-open', `a message of type ${type} before the session was up`);
    }
    if (!this.capabilities || !this.isOpenAcknowledged) return actions;
    this.state = 'up';
    return [...actions, { type: 'up' }];
  }

  /** The client may propose other timers for us, once (section 6.2). */
  private renegotiate(objects: PcepObject[], nowMs: number): Action[] {
    const [error, proposal] = [firstOf(objects, 'error'), firstOf(objects, 'open')];
    if (!proposal) return this.close(`the client refused our Open${error ? `: ${describeError(error)}` : ''}`);
    const { keepaliveSeconds, deadSeconds } = proposal;
    if (this.hasRenegotiated || (deadSeconds > 0 && deadSeconds < keepaliveSeconds)) {
      return this.refuse('unacceptable-proposal', 'the client and Cairn cannot agree on timers');
    }
    this.hasRenegotiated = true;
    this.open = { ...this.open, keepaliveSeconds, deadSeconds };
    if (this.capabilities) this.keepaliveDueMs = nowMs + (1000 * keepaliveSeconds || Infinity);
    return this.sendOpen(nowMs);
  }

  private receive(message: PcepMessage, nowMs: number): Action[] {
    switch (message.type) {
      case 'keepalive':
        return [];
      case 'report':
        // RFC 8231 section 5.4.
        if (this.capabilities!.stateful) return [{ type: 'deliver', message }];
        return this.refuse('report-without-stateful-capability', 'a report from a client that is not stateful');
      case 'request':
        if (firstOf(message.objects, 'rp')?.requestId !== 0) return [{ type: 'deliver', message }];
        return [{ type: 'deliver', message }, ...this.countUnknown('unknownRequests', nowMs)];
      case 'notification':
      case 'error':
        return [{ type: 'deliver', message }];
      case 'open':
        return [send(errorMessage('second-session'))];
      default:
        return [send(errorMessage('capability-not-supported')), ...this.countUnknown('unknownMessages', nowMs)];
    }
  }

  /** RFC 8253 section 3.2. Where TLS is set up, a first StartTLS never comes this far. */
  private refuseTls(): Action[] {
    return this.state === 'open-wait' && !this.options.isSecure
      ? this.refuse('tls-not-offered', 'the client wants TLS, and pcep.tls is not set')
      : this.refuse('starttls-after-exchange', 'the client sent StartTLS in the middle of a session');
  }

  private countUnknown(kind: keyof typeof this.unknownAtMs, nowMs: number): Action[] {
    const recent = [...this.unknownAtMs[kind].filter((atMs) => nowMs - atMs < 60_000), nowMs];
    this.unknownAtMs[kind] = recent;
    if (recent.length < MAX_UNKNOWN_PER_MINUTE) return [];
    return this.close('too many unknown messages or requests', closeMessage(kind));
  }

  private refuse(error: ErrorName, reason: string): Action[] {
    return this.close(reason, errorMessage(error));
  }

  private close(reason: string, lastMessage?: PcepMessage): Action[] {
    this.state = 'closed';
    return [...(lastMessage ? [send(lastMessage)] : []), { type: 'close', reason }];
  }
}
