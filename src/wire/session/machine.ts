// The shape that the PCEP and BGP session machines share: an event and the time go in, actions come out.

export type SessionEvent =
  | { type: 'connected' }
  | { type: 'bytes'; bytes: Uint8Array }
  /** The machine's deadline has passed. */
  | { type: 'timer' }
  /** We are shutting down. */
  | { type: 'stop' };

export type SessionAction<Message> =
  | { type: 'send'; message: Message }
  | { type: 'up' }
  /** A message for the application; the machine keeps the session's own to itself. */
  | { type: 'deliver'; message: Message }
  | { type: 'close'; reason: string };

export interface SessionMachine<Message> {
  handle(event: SessionEvent, nowMs: number): SessionAction<Message>[];
  /** When it next needs a timer event; Infinity for never. */
  readonly deadlineMs: number;
}
