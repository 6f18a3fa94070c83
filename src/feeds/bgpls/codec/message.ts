// BGP's messages (RFC 4271 section 4).
import type { Framing } from '../../../wire/session/framer.js';
import { Reader, u16At } from '../../../wire/reader.js';
import { Writer } from '../../../wire/writer.js';
import { BgpError, type Notification, notifying } from './errors.js';
import { type Open, readOpen, writeOpen } from './open.js';
import { LINK_STATE_FAMILY, type PathIdUse, readUpdate, type Update, writeUpdate } from './update.js';

export type BgpMessage = Open | Update | Notification | { type: 'keepalive' } | { type: 'route-refresh' };

export const MAX_MESSAGE_BYTES = 4096;
export const MARKER = Buffer.alloc(16, 0xff);

const HEADER_LENGTH = 19;
/** In the order of their codes, from 1. */
const TYPES = ['open', 'update', 'notification', 'keepalive', 'route-refresh'] as const;
const MIN_LENGTH = { open: 29, update: 23, notification: 21, keepalive: 19, 'route-refresh': 23 };

export function bgpFraming(maxBytes = MAX_MESSAGE_BYTES): Framing {
  return {
    headerLength: HEADER_LENGTH,
    messageLength(bytes, at) {
      if (MARKER.compare(bytes, at, at + 16) !== 0) throw new BgpError('connection-not-synchronized', 'a bad marker');
      const length = u16At(bytes, at + 16);
      if (length < HEADER_LENGTH || length > maxBytes) throw badLength(length);
      return length;
    },
  };
}

function badLength(length: number): BgpError {
  return new BgpError('bad-message-length', `a message of ${length} bytes`, new Writer().u16(length).finish());
}

/** Takes one whole message. Every fault is a BgpError. */
export function decodeMessage(bytes: Uint8Array, pathIds: PathIdUse = 'absent'): BgpMessage {
  const code = bytes[HEADER_LENGTH - 1]!;
  const type = TYPES[code - 1];
  if (!type) throw new BgpError('bad-message-type', `the message type ${code}`, Uint8Array.of(code));
  if (bytes.length < MIN_LENGTH[type] || (type === 'keepalive' && bytes.length > HEADER_LENGTH)) {
    throw badLength(bytes.length);
  }
  const reader = new Reader(bytes, HEADER_LENGTH);
  if (type === 'open') return notifying('malformed-open', () => readOpen(reader));
  if (type === 'update') return readUpdate(reader, pathIds);
  return type === 'notification' ? { type, code: reader.u8(), subcode: reader.u8(), data: reader.take() } : { type };
}

export function encodeMessage(message: BgpMessage): Uint8Array {
  const writer = new Writer()
    .bytes(MARKER)
    .u16(0)
    .u8(TYPES.indexOf(message.type) + 1);
  switch (message.type) {
    case 'open':
      writeOpen(writer, message);
      break;
    case 'update':
      writeUpdate(writer, message);
      break;
    case 'notification':
      writer.u8(message.code).u8(message.subcode).bytes(message.data);
      break;
    case 'route-refresh':
      writer.u16(LINK_STATE_FAMILY.afi).u16(LINK_STATE_FAMILY.safi);
      break;
    case 'keepalive':
  }
  return writer.setUint(MARKER.length, 2, writer.length).finish();
}
