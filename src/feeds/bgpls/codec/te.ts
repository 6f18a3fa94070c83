// Traffic-engineering attributes (RFC 9552 section 5.3.2, RFC 8571), also for single applications (RFC 9294).
import { readApplicationMask } from '../../isis/lsp/applications.js';
import { attributeRules, type DecodedAttributes } from '../../te/attributes.js';
import type { ApplicationAttributes, LinkAttributes } from '../../../ted/model.js';
import { Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, type UnknownTlv, UNPADDED_TLV, writeTlv } from '../../../wire/tlv.js';
import type { Writer } from '../../../wire/writer.js';

const RULES = attributeRules('bgp-ls');
const WRITERS = Object.entries(RULES).map(([type, rule]) => ({ type: Number(type), rule }));
const STANDARD_APPLICATIONS = ['rsvp-te', 'sr-policy', 'lfa', 'flex-algo'];
const MAX_MASK_BITS = 64;

/** False for a type that is no TE attribute. */
export function readTeAttribute(type: number, value: Reader, into: DecodedAttributes): boolean {
  RULES[type]?.read(value, into);
  return type in RULES;
}

export function writeTeAttributes(writer: Writer, te: LinkAttributes): void {
  for (const { type, rule } of WRITERS) rule.write(te, (write) => writeTlv(writer, UNPADDED_TLV, type, write));
}

/** IS-IS's masks, with two reserved bytes behind their lengths, and then attributes (RFC 9294 section 2). A set for no application is skipped. */
export function readApplicationAttributes(
  value: Reader,
  onUnknown: (tlv: UnknownTlv) => void,
): (ApplicationAttributes & DecodedAttributes) | undefined {
  const [standardBytes, userBytes] = [value.u8(), value.u8()];
  const masks = Uint8Array.of(standardBytes, userBytes, ...value.skip(2).take(standardBytes + userBytes));
  if (masks.length > 2 && !masks.subarray(2).some(Boolean)) return undefined;
  const attributes: ApplicationAttributes = { applications: readApplicationMask(new Reader(masks)).applications };
  readTlvs(value, UNPADDED_TLV, (type, inner) => {
    if (!readTeAttribute(type, inner, attributes)) onUnknown(readUnknownTlv(type, inner));
  });
  return attributes;
}

export function writeApplicationAttributes(writer: Writer, attributes: ApplicationAttributes): void {
  const { applications } = attributes;
  const standard = maskOf(applications, (bit) => STANDARD_APPLICATIONS[bit] ?? `standard-${bit}`);
  const user = maskOf(applications, (bit) => `user-${bit}`);
  // No mask at all would mean every application.
  if (applications.length > 0 && standard.length + user.length === 0) throw new RangeError('an unknown application');
  writeTeAttributes(writer.u8(standard.length).u8(user.length).u16(0).bytes(standard).bytes(user), attributes);
}

/** Of 0, 4 or 8 bytes. */
function maskOf(applications: string[], nameOf: (bit: number) => string): Uint8Array {
  const mask = new Uint8Array(MAX_MASK_BITS / 8);
  for (let bit = 0; bit < MAX_MASK_BITS; bit++)
    if (applications.includes(nameOf(bit))) mask[bit >> 3]! |= 0x80 >> (bit % 8);
  return mask.subarray(0, 4 * Math.ceil((mask.findLastIndex((byte) => byte !== 0) + 1) / 4));
}
