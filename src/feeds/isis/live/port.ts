// The listener's way to one Ethernet interface.

export const MULTICAST = {
  1: '01:80:c2:00:00:14',
  2: '01:80:c2:00:00:15',
  /** RFC 5309 section 4.1. */
  pointToPoint: '09:00:2b:00:00:05',
} as const;

export interface Port {
  /** False where the kernel did not take it, which counts as a lost frame. */
  send(pdu: Uint8Array, destination: string): boolean;
  close(): void;
}

export interface PortEvents {
  /** `pdu` is valid only during the call. */
  received(pdu: Uint8Array, sourceMac: string): void;
  /** Follows each batch of frames. */
  drained(): void;
  /** The port is of no more use, as after its interface went down. */
  failed(problem: string): void;
}
