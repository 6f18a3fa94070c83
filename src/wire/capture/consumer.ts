// What the capture reader hands to the protocols.

/** The payload of one whole IP datagram, or one IS-IS PDU. `bytes` is valid only during the call. */
export type CapturedPacket = {
  /** The capture's own clock, in milliseconds since 1970. */
  timeMs: number;
  /** The frame's number in its file, from 1, for messages. */
  frame: number;
  bytes: Uint8Array;
  /** The snap length cut the packet short. */
  truncated: boolean;
} & (
  | { kind: 'ospf'; family: 4 | 6; source: string; destination: string }
  | { kind: 'tcp'; family: 4 | 6; source: string; destination: string }
  | { kind: 'isis' }
);

/** What a protocol has to say about one file. It is shown in `/v1/sources` and in the log. */
export interface CaptureReport {
  /** Adds to a running total, such as "hellos" or "malformedLsas". */
  count(counter: string, amount?: number): void;
  /** Only the first warning of each kind is kept, with the number of times that the kind occurred. */
  warn(kind: string, message: string): void;
}

/** One protocol's reader. It lives across all the files of a run, which fill one database. */
export interface CaptureConsumer {
  /** Packets that belong to another protocol are ignored. */
  packet(packet: CapturedPacket, report: CaptureReport): void;
  /** Ages the database up to this capture time, and gives the TED what changed. */
  publish(timeMs: number): void;
  /** Follows a file's last `publish`. Its state stays: the next file's clock does not age it. */
  endFile(report: CaptureReport): void;
}
