// Traffic-engineering attributes, whose values are IS-IS's under other codes (RFC 9552 section 5.3.2, RFC 8571).
import { readApplicationMask } from '../../isis/lsp/applications.js';
import { ATTRIBUTES, InvalidBandwidthError } from '../../isis/lsp/attributes.js';
import { type ApplicationAttributes, type LinkAttributes, PROTECTION_TYPES } from '../../ted/model.js';
import { Reader } from '../../wire/reader.js';
import { readTlvs, UNPADDED_TLV } from '../../wire/tlv.js';
import type { Writer } from '../../wire/writer.js';
import { putTlv } from './fields.js';

const TLV = {
  adminGroup: 1088,
  maxBandwidth: 1089,
  reservableBandwidth: 1090,
  unreservedBandwidth: 1091,
  teMetric: 1092,
  protection: 1093,
  srlgs: 1096,
  delay: 1114,
  delayRange: 1115,
  jitter: 1116,
  loss: 1117,
  residualBandwidth: 1118,
  availableBandwidth: 1119,
  utilizedBandwidth: 1120,
  extendedAdminGroup: 1173,
} as const;

/** The IS-IS sub-TLV whose value each has. */
const SUB_TLV: Partial<Record<number, number>> = {
  [TLV.adminGroup]: 3,
  [TLV.maxBandwidth]: 9,
  [TLV.reservableBandwidth]: 10,
  [TLV.unreservedBandwidth]: 11,
  [TLV.protection]: 20,
  [TLV.delay]: 33,
  [TLV.delayRange]: 34,
  [TLV.jitter]: 35,
  [TLV.loss]: 36,
  [TLV.residualBandwidth]: 37,
  [TLV.availableBandwidth]: 38,
  [TLV.utilizedBandwidth]: 39,
  [TLV.extendedAdminGroup]: 14,
};

/** The greatest delay means "at least this" (RFC 8570 section 4.1); loss counts in steps of 0.000003 % (section 4.4). */
const MAX_DELAY_US = 0xffffff;
const MAX_LOSS_STEPS = 0xfffffe;
const ANOMALOUS = 0x80;
const STANDARD_APPLICATIONS = ['rsvp-te', 'sr-policy', 'lfa', 'flex-algo'];

/** False for a type that is no TE attribute. A bandwidth that is no amount is left out, and named to `onInvalid`. */
export function readTeAttribute(
  type: number,
  value: Reader,
  into: LinkAttributes,
  onInvalid: (field: string) => void,
): boolean {
  const [field, read] = ATTRIBUTES[SUB_TLV[type] ?? -1] ?? [];
  try {
    if (read) read(value, into);
    // Four bytes, though early producers kept IS-IS's three.
    else if (type === TLV.teMetric) into.teMetric = value.remaining === 3 ? value.u24() : value.u32();
    else if (type !== TLV.srlgs) return false;
    else into.srlgs = [...new Set([...(into.srlgs ?? []), ...value.repeat(() => value.u32())])].sort((a, b) => a - b);
  } catch (fault) {
    if (!(fault instanceof InvalidBandwidthError)) throw fault;
    onInvalid(field!);
  }
  return true;
}

export function writeTeAttributes(writer: Writer, te: LinkAttributes): void {
  const bandwidth = (bits: number): Writer => writer.f32(bits / 8);
  const delay = (us: number, flags = 0): Writer => writer.u8(flags).u24(Math.min(MAX_DELAY_US, Math.round(us)));
  const flags = te.anomalous ? ANOMALOUS : 0;
  const groups = te.adminGroups && wordsOf(te.adminGroups, (bit) => 2 ** bit);
  putTlv(writer, TLV.adminGroup, groups, ([first = 0]) => writer.u32(first));
  for (const field of ['maxBandwidth', 'reservableBandwidth'] as const)
    putTlv(writer, TLV[field], te[field], bandwidth);
  putTlv(writer, TLV.unreservedBandwidth, te.unreservedBandwidth, (all) => all.forEach(bandwidth));
  putTlv(writer, TLV.teMetric, te.teMetric, (metric) => writer.u32(metric));
  putTlv(writer, TLV.protection, te.protection, (types) =>
    writer.u8(types.reduce((bits, type) => bits | (1 << PROTECTION_TYPES.indexOf(type)), 0)).u8(0),
  );
  putTlv(writer, TLV.srlgs, te.srlgs?.length ? te.srlgs : undefined, (all) => all.forEach((srlg) => writer.u32(srlg)));
  putTlv(writer, TLV.delay, te.delayUs, (us) => delay(us, flags));
  putTlv(writer, TLV.delayRange, te.maxDelayUs, (us) => (delay(te.minDelayUs ?? 0, flags), delay(us)));
  putTlv(writer, TLV.jitter, te.jitterUs, delay);
  putTlv(writer, TLV.loss, te.lossPercent, (percent) =>
    writer.u8(flags).u24(Math.min(MAX_LOSS_STEPS, Math.round((percent * 1e6) / 3))),
  );
  for (const field of ['residualBandwidth', 'availableBandwidth', 'utilizedBandwidth'] as const) {
    putTlv(writer, TLV[field], te[field], bandwidth);
  }
  putTlv(writer, TLV.extendedAdminGroup, groups?.[1] === undefined ? undefined : groups, (all) =>
    all.forEach((word) => writer.u32(word)),
  );
}

/** Bit numbers as 32-bit words. `valueOf` gives a bit's value within its word. */
function wordsOf(bits: number[], valueOf: (bit: number) => number): number[] {
  const words: number[] = [];
  for (const bit of new Set(bits)) {
    if (bit >= 8 * 0xffff) throw new RangeError(`no TLV holds bit ${bit}`);
    while (words.length <= bit >> 5) words.push(0);
    words[bit >> 5]! += valueOf(bit % 32);
  }
  return words;
}

/** RFC 9294 section 2: IS-IS's masks, with two reserved bytes behind their lengths, and then attributes. */
export function readApplicationAttributes(value: Reader, onInvalid: (field: string) => void): ApplicationAttributes {
  const [standardBytes, userBytes] = [value.u8(), value.u8()];
  const masks = Uint8Array.of(standardBytes, userBytes, ...value.skip(2).take(standardBytes + userBytes));
  const attributes: ApplicationAttributes = { applications: readApplicationMask(new Reader(masks)).applications };
  readTlvs(value, UNPADDED_TLV, (type, inner) => void readTeAttribute(type, inner, attributes, onInvalid));
  return attributes;
}

export function writeApplicationAttributes(writer: Writer, attributes: ApplicationAttributes): void {
  const mask = (kind: 'standard' | 'user'): number[] => {
    const bits = attributes.applications.flatMap((name) => {
      if (kind === 'standard' && STANDARD_APPLICATIONS.includes(name)) return STANDARD_APPLICATIONS.indexOf(name);
      return new RegExp(`^${kind}-\\d+$`).test(name) ? Number(name.slice(kind.length + 1)) : [];
    });
    return wordsOf(bits, (bit) => 2 ** (31 - bit));
  };
  const [standard, user] = [mask('standard'), mask('user')];
  writer
    .u8(4 * standard.length)
    .u8(4 * user.length)
    .u16(0);
  for (const word of [...standard, ...user]) writer.u32(word);
  writeTeAttributes(writer, attributes);
}
