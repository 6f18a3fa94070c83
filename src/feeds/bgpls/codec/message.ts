// BGP's messages (RFC 4271 section 4), and the two capabilities that a link-state session needs.
import type { Framing } from '../../../wire/session/framer.js';
import { addressBytes, readIpv4 } from '../../../wire/address.js';
import { Reader, u16At } from '../../../wire/reader.js';
import { readTlvs, SHORT_TLV, writeTlv } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { BgpError, type Notification, notifying } from './errors.js';
import { LINK_STATE_FAMILY, readUpdate, type Update, writeUpdate } from './update.js';

export interface Open {
  type: 'open';
  asn: number;
  holdSeconds: number;
  routerId: string;
  /** The capabilities of RFC 4760 section 8 and RFC 6793. */
  linkState: boolean;
  fourOctetAs: boolean;
}

export type BgpMessage = Open | Update | Notification | { type: 'keepalive' } | { type: 'route-refresh' };

export const MAX_MESSAGE_BYTES = 4096;
export const MARKER = Buffer.alloc(16, 0xff);

const HEADER_LENGTH = 19;
const VERSION = 4;
/** In the order of their codes, from 1. */
const TYPES = ['open', 'update', 'notification', 'keepalive', 'route-refresh'] as const;
const MIN_LENGTH = { open: 29, update: 23, notification: 21, keepalive: 19, 'route-refresh': 23 };
const CAPABILITIES_PARAMETER = 2;
const CAPABILITY = { multiprotocol: 1, fourOctetAs: 65 } as const;
/** Stands for a four-octet AS number in the two-octet field. */
const AS_TRANS = 23456;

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
export function decodeMessage(bytes: Uint8Array): BgpMessage {
  const code = bytes[HEADER_LENGTH - 1]!;
  const type = TYPES[code - 1];
  if (!type) throw new BgpError('bad-message-type', `the message type ${code}`, Uint8Array.of(code));
  if (bytes.length < MIN_LENGTH[type] || (type === 'keepalive' && bytes.length > HEADER_LENGTH)) {
    throw badLength(bytes.length);
  }
  const reader = new Reader(bytes, HEADER_LENGTH);
  if (type === 'open') return notifying('malformed-open', () => readOpen(reader));
  if (type === 'update') return readUpdate(reader);
  return type === 'notification' ? { type, code: reader.u8(), subcode: reader.u8(), data: reader.take() } : { type };
}

function readOpen(reader: Reader): Open {
  const version = reader.u8();
  if (version !== VERSION) throw new BgpError('unsupported-version', `BGP version ${version}`, Uint8Array.of(0, 4));
  const fields = { asn: reader.u16(), holdSeconds: reader.u16(), routerId: readIpv4(reader) };
  const open: Open = { type: 'open', ...fields, linkState: false, fourOctetAs: false };
  readTlvs(reader.sub(reader.u8()), SHORT_TLV, (parameter, capabilities) => {
    if (parameter !== CAPABILITIES_PARAMETER) {
      throw new BgpError('unsupported-optional-parameter', `the optional parameter ${parameter}`);
    }
    readTlvs(capabilities, SHORT_TLV, (capability, value) => {
      if (capability === CAPABILITY.fourOctetAs) [open.fourOctetAs, open.asn] = [true, value.u32()];
      if (capability !== CAPABILITY.multiprotocol) return;
      open.linkState ||= value.u16() === LINK_STATE_FAMILY.afi && value.skip(1).u8() === LINK_STATE_FAMILY.safi;
    });
  });
  return open;
}

/** As they stand in an OPEN, and in the NOTIFICATION that asks for them. */
export function encodeCapabilities({ asn, linkState, fourOctetAs }: Open): Uint8Array {
  const writer = new Writer();
  const { afi, safi } = LINK_STATE_FAMILY;
  if (linkState) writeTlv(writer, SHORT_TLV, CAPABILITY.multiprotocol, () => writer.u16(afi).u16(safi));
  if (fourOctetAs) writeTlv(writer, SHORT_TLV, CAPABILITY.fourOctetAs, () => writer.u32(asn));
  return writer.finish();
}

export function encodeMessage(message: BgpMessage): Uint8Array {
  const writer = new Writer()
    .bytes(MARKER)
    .u16(0)
    .u8(TYPES.indexOf(message.type) + 1);
  switch (message.type) {
    case 'open': {
      const capabilities = encodeCapabilities(message);
      writer
        .u8(VERSION)
        .u16(message.asn > 0xffff ? AS_TRANS : message.asn)
        .u16(message.holdSeconds);
      writer.bytes(addressBytes(message.routerId)).u8(2 + capabilities.length);
      writeTlv(writer, SHORT_TLV, CAPABILITIES_PARAMETER, () => writer.bytes(capabilities));
      break;
    }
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
