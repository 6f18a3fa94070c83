// The OPEN message (RFC 4271 section 4.2, RFC 9072), and the capabilities that concern a link-state session.
import { addressBytes, readIpv4 } from '../../../wire/address.js';
import type { Reader } from '../../../wire/reader.js';
import { readTlvs, SHORT_TLV, writeTlv } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { BgpError } from './errors.js';
import { LINK_STATE_FAMILY } from './update.js';

export interface Open {
  type: 'open';
  asn: number;
  holdSeconds: number;
  routerId: string;
  /** The capabilities of RFC 4760 section 8 and RFC 6793. */
  linkState: boolean;
  fourOctetAs: boolean;
  /** RFC 4724 section 3. Whichever families it lists, a speaker that has it sends End-of-RIB. */
  gracefulRestart?: { restartSeconds: number; hasRestarted?: boolean };
  /** RFC 7911 section 4, for the link-state family. */
  addPath?: { send?: boolean; receive?: boolean };
}

const VERSION = 4;
const PARAMETER = { capabilities: 2, extendedLength: 255 } as const;
const CAPABILITY = { multiprotocol: 1, gracefulRestart: 64, fourOctetAs: 65, addPath: 69 } as const;
/** Stands for a four-octet AS number in the two-octet field. */
const AS_TRANS = 23456;
const [RESTART_STATE, RESTART_TIME, FORWARDING_STATE] = [0x8000, 0xfff, 0x80];
const [RECEIVE, SEND] = [1, 2];
const { afi, safi } = LINK_STATE_FAMILY;

export function readOpen(reader: Reader): Open {
  const version = reader.u8();
  if (version !== VERSION) throw new BgpError('unsupported-version', `BGP version ${version}`, Uint8Array.of(0, 4));
  const fields = { asn: reader.u16(), holdSeconds: reader.u16(), routerId: readIpv4(reader) };
  const open: Open = { type: 'open', ...fields, linkState: false, fourOctetAs: false };
  const length = reader.u8();
  const isExtended = length > 0 && reader.bytes[reader.offset] === PARAMETER.extendedLength;
  const parameters = reader.sub(isExtended ? reader.skip(1).u16() : length);
  while (parameters.remaining > 0) {
    const type = parameters.u8();
    if (type !== PARAMETER.capabilities)
      throw new BgpError('unsupported-optional-parameter', `the optional parameter ${type}`);
    const capabilities = parameters.sub(isExtended ? parameters.u16() : parameters.u8());
    readTlvs(capabilities, SHORT_TLV, (code, value) => readCapability(code, value, open));
  }
  return open;
}

function readCapability(code: number, value: Reader, open: Open): void {
  if (code === CAPABILITY.fourOctetAs) [open.fourOctetAs, open.asn] = [true, value.u32()];
  else if (code === CAPABILITY.multiprotocol) open.linkState ||= value.u16() === afi && value.skip(1).u8() === safi;
  else if (code === CAPABILITY.gracefulRestart) {
    // Old speakers send it empty, for End-of-RIB alone.
    const word = value.remaining > 0 ? value.u16() : 0;
    open.gracefulRestart = { restartSeconds: word & RESTART_TIME, hasRestarted: word >= RESTART_STATE };
  } else if (code === CAPABILITY.addPath) {
    const families = value.repeat(() => ({ afi: value.u16(), safi: value.u8(), mode: value.u8() }));
    const mode = families.find((family) => family.afi === afi && family.safi === safi)?.mode ?? 0;
    if (mode > 0 && mode <= RECEIVE + SEND) open.addPath = { send: (mode & SEND) > 0, receive: (mode & RECEIVE) > 0 };
  }
}

/** As they stand in an OPEN, and in the NOTIFICATION that asks for them. */
export function encodeCapabilities(offer: Omit<Open, 'type' | 'holdSeconds' | 'routerId'>): Uint8Array {
  const { asn, linkState, fourOctetAs, gracefulRestart, addPath } = offer;
  const writer = new Writer();
  const put = (code: number, write: () => unknown): void => writeTlv(writer, SHORT_TLV, code, write);
  if (linkState) put(CAPABILITY.multiprotocol, () => writer.u16(afi).u16(safi));
  if (gracefulRestart) {
    const { restartSeconds, hasRestarted } = gracefulRestart;
    put(CAPABILITY.gracefulRestart, () => {
      writer.u16(restartSeconds | (hasRestarted ? RESTART_STATE : 0));
      // Link-state routes forward nothing, so there is no state that a restart could lose.
      if (restartSeconds > 0) writer.u16(afi).u8(safi).u8(FORWARDING_STATE);
    });
  }
  if (fourOctetAs) put(CAPABILITY.fourOctetAs, () => writer.u32(asn));
  if (addPath) {
    const mode = (addPath.send ? SEND : 0) | (addPath.receive ? RECEIVE : 0);
    put(CAPABILITY.addPath, () => writer.u16(afi).u8(safi).u8(mode));
  }
  return writer.finish();
}

export function writeOpen(writer: Writer, open: Open): void {
  const capabilities = encodeCapabilities(open);
  writer.u8(VERSION).u16(open.asn > 0xffff ? AS_TRANS : open.asn);
  writer.u16(open.holdSeconds).bytes(addressBytes(open.routerId));
  writeTlv(writer.u8(2 + capabilities.length), SHORT_TLV, PARAMETER.capabilities, () => writer.bytes(capabilities));
}
