// Value encodings that OSPF, IS-IS and BGP-LS share.
import { ENCODINGS, type SwitchingCapability, SWITCHING_TYPES } from '../../ted/model.js';
import type { Codec } from '../../wire/codec.js';
import { MalformedError, type Reader } from '../../wire/reader.js';

/** NaN, negative or infinite. The attribute is left out and its router is marked; the link survives. */
export class InvalidBandwidthError extends MalformedError {}

function readBandwidth(value: Reader): number {
  const bytesPerSecond = value.f32();
  if (!(bytesPerSecond >= 0 && bytesPerSecond < Infinity))
    throw new InvalidBandwidthError(`a bandwidth of ${bytesPerSecond}`);
  return 8 * Math.abs(bytesPerSecond);
}

/** float32 bytes/s on the wire, bit/s here. */
export const bandwidth: Codec<number> = { read: readBandwidth, write: (writer, bits) => writer.f32(bits / 8) };

/** RFC 7810 drew a reserved byte before these, and some routers sent it (RFC 8570 appendix A). */
export const measuredBandwidth: Codec<number> = {
  ...bandwidth,
  read: (value) => readBandwidth(value.skip(value.remaining === 5 ? 1 : 0)),
};

export const bandwidthByPriority: Codec<number[]> = {
  read(value) {
    const all = [0.5, 0, 0, 0, 0, 0, 0, 0];
    for (let priority = 0; priority < 8; priority++) all[priority] = readBandwidth(value);
    return all;
  },
  write: (writer, all) => all.forEach((bits) => bandwidth.write(writer, bits)),
};

/** The numbers of the set bits, ascending. Group 0 is the lowest bit of the first word (RFC 7308 section 2.2). */
export const groupWords: Codec<number[]> = {
  read(value) {
    const groups: number[] = [];
    for (let base = 0; value.remaining > 0; base += 32) {
      for (let word = value.i32(); word !== 0; word &= word - 1) groups.push(base + 31 - Math.clz32(word & -word));
    }
    return groups.slice();
  },
  write(writer, groups) {
    const words = new Uint32Array(1 + ((groups.at(-1) ?? 0) >> 5));
    for (const group of groups) words[group >> 5]! |= 1 << (group & 31);
    for (const word of words) writer.u32(word);
  },
};

const SWITCHING_CODES = [1, 2, 3, 4, 51, 100, 150, 200];
const ENCODING_CODES = [1, 2, 3, 5, 7, 8, 9, 11];
const TDM = 100;
const isPacketSwitching = (code: number): boolean => code >= 1 && code <= 4;

/** RFC 4203 section 1.4. */
export const switchingCapability: Codec<SwitchingCapability> = {
  read(value) {
    const [code, encoding] = [value.u8(), value.u8()];
    const common = {
      type: SWITCHING_TYPES[SWITCHING_CODES.indexOf(code)] ?? code,
      encoding: ENCODINGS[ENCODING_CODES.indexOf(encoding)] ?? encoding,
      maxLspBandwidth: bandwidthByPriority.read(value.skip(2)),
    };
    if (value.remaining === 0) return common;
    if (isPacketSwitching(code)) return { ...common, minLspBandwidth: readBandwidth(value), mtu: value.u16() };
    return code === TDM
      ? { ...common, minLspBandwidth: readBandwidth(value), sonetSdh: value.u8() ? 'arbitrary' : 'standard' }
      : common;
  },
  write(writer, { type, encoding, maxLspBandwidth, minLspBandwidth, mtu = 0, sonetSdh }) {
    const code = typeof type === 'number' ? type : SWITCHING_CODES[SWITCHING_TYPES.indexOf(type)]!;
    writer.u8(code).u8(typeof encoding === 'number' ? encoding : ENCODING_CODES[ENCODINGS.indexOf(encoding)]!);
    bandwidthByPriority.write(writer.zeros(2), maxLspBandwidth);
    if (minLspBandwidth === undefined) return;
    bandwidth.write(writer, minLspBandwidth);
    if (code === TDM) writer.u8(+(sonetSdh === 'arbitrary')).zeros(3);
    else writer.u16(mtu).zeros(2);
  },
};
