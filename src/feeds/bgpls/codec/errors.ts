import { MalformedError } from '../../../wire/reader.js';

/** Error code and subcode (RFC 4271 sections 4.5 and 6; those of Cease are in RFC 4486). */
const NOTIFICATIONS = {
  'connection-not-synchronized': [1, 1],
  'bad-message-length': [1, 2],
  'bad-message-type': [1, 3],
  'malformed-open': [2, 0],
  'unsupported-version': [2, 1],
  'bad-peer-as': [2, 2],
  'bad-bgp-identifier': [2, 3],
  'unsupported-optional-parameter': [2, 4],
  'unacceptable-hold-time': [2, 6],
  'unsupported-capability': [2, 7],
  'malformed-attribute-list': [3, 1],
  'optional-attribute-error': [3, 9],
  'hold-timer-expired': [4, 0],
  'unexpected-message': [5, 0],
  'too-many-routes': [6, 1],
  'administrative-shutdown': [6, 2],
  'peer-not-configured': [6, 3],
  'administrative-reset': [6, 4],
  'connection-rejected': [6, 5],
} as const;

export type NotificationName = keyof typeof NOTIFICATIONS;

export interface Notification {
  type: 'notification';
  code: number;
  subcode: number;
  data: Uint8Array;
}

export function notification(name: NotificationName, data: Uint8Array = new Uint8Array()): Notification {
  const [code, subcode] = NOTIFICATIONS[name];
  return { type: 'notification', code, subcode, data };
}

/** A fault of the peer that ends the session, with the NOTIFICATION to send first. */
export class BgpError extends MalformedError {
  override name = 'BgpError';
  readonly notification: Notification;

  constructor(name: NotificationName, message: string, data?: Uint8Array) {
    super(message);
    this.notification = notification(name, data);
  }
}

/** Runs a decoder, and gives the faults that have no NOTIFICATION yet this one. */
export function notifying<T>(name: NotificationName, decode: () => T): T {
  try {
    return decode();
  } catch (fault) {
    throw fault instanceof MalformedError && !(fault instanceof BgpError) ? new BgpError(name, fault.message) : fault;
  }
}

/** For people: "NOTIFICATION 2/2 (bad peer as)". */
export function describeNotification({ code, subcode }: Notification): string {
  const name = Object.entries(NOTIFICATIONS).find(([, known]) => known[0] === code && known[1] === subcode)?.[0];
  return `NOTIFICATION ${code}/${subcode}${name ? ` (${name.replaceAll('-', ' ')})` : ''}`;
}
