// Link attribute sub-TLVs: RFC 5305 section 3, RFC 5307 section 1, RFC 7308 and RFC 8570 section 4.
import { ENCODINGS, type LinkAttributes, PROTECTION_TYPES, type SwitchingCapability } from '../../ted/model.js';
import { MalformedError, type Reader } from '../../wire/reader.js';

/** NaN, negative or infinite: the attribute is left out, and its router is marked. */
export class InvalidBandwidthError extends MalformedError {}

const SWITCHING: Partial<Record<number, SwitchingCapability['type']>> = {
  1: 'psc-1',
  2: 'psc-2',
  3: 'psc-3',
  4: 'psc-4',
  51: 'l2sc',
  100: 'tdm',
  150: 'lsc',
  200: 'fsc',
};
const ENCODING_CODES = [1, 2, 3, 5, 7, 8, 9, 11];

export function readBandwidth(value: Reader): number {
  const bytesPerSecond = value.f32();
  if (!(bytesPerSecond >= 0 && bytesPerSecond < Infinity))
    throw new InvalidBandwidthError(`a bandwidth of ${bytesPerSecond}`);
  return 8 * Math.abs(bytesPerSecond);
}

const readByPriority = (value: Reader): number[] => Array.from({ length: 8 }, () => readBandwidth(value));

/** RFC 7810 drew a reserved byte before these, and some routers sent it (RFC 8570 appendix A). */
const readMeasuredBandwidth = (value: Reader): number => readBandwidth(value.skip(value.remaining === 5 ? 1 : 0));

function readFlagged(value: Reader, into: LinkAttributes): number {
  if (value.u8() & 0x80) into.anomalous = true;
  return value.u24();
}

function addGroups(words: number[], into: LinkAttributes): void {
  const groups = new Set(into.adminGroups);
  words.forEach((word, index) => {
    for (let bit = 0; bit < 32; bit++) if ((word >>> bit) & 1) groups.add(32 * index + bit);
  });
  into.adminGroups = [...groups].sort((a, b) => a - b);
}

function readSwitchingCapability(value: Reader): SwitchingCapability {
  const [code, encoding] = [value.u8(), value.u8()];
  const capability: SwitchingCapability = {
    type: SWITCHING[code] ?? code,
    encoding: ENCODINGS[ENCODING_CODES.indexOf(encoding)] ?? encoding,
    maxLspBandwidth: readByPriority(value.skip(2)),
  };
  if (value.remaining === 0) return capability;
  if (code >= 1 && code <= 4) return { ...capability, minLspBandwidth: readBandwidth(value), mtu: value.u16() };
  if (code !== 100) return capability;
  return { ...capability, minLspBandwidth: readBandwidth(value), sonetSdh: value.u8() ? 'arbitrary' : 'standard' };
}

type ReadAttribute = (value: Reader, into: LinkAttributes) => unknown;

export const ATTRIBUTES: Partial<Record<number, [name: keyof LinkAttributes, read: ReadAttribute]>> = {
  3: ['adminGroups', (value, into) => addGroups([value.u32()], into)],
  9: ['maxBandwidth', (value, into) => (into.maxBandwidth ??= readBandwidth(value))],
  10: ['reservableBandwidth', (value, into) => (into.reservableBandwidth ??= readBandwidth(value))],
  11: ['unreservedBandwidth', (value, into) => (into.unreservedBandwidth ??= readByPriority(value))],
  14: [
    'adminGroups',
    (value, into) =>
      addGroups(
        value.repeat(() => value.u32()),
        into,
      ),
  ],
  18: ['teMetric', (value, into) => (into.teMetric ??= value.u24())],
  20: [
    'protection',
    (value, into) => {
      const bits = value.u8();
      into.protection = PROTECTION_TYPES.filter((_, bit) => (bits >> bit) & 1);
    },
  ],
  21: [
    'switchingCapabilities',
    (value, into) =>
      (into.switchingCapabilities = [...(into.switchingCapabilities ?? []), readSwitchingCapability(value)]),
  ],
  33: ['delayUs', (value, into) => (into.delayUs ??= readFlagged(value, into))],
  34: [
    'minDelayUs',
    (value, into) => ([into.minDelayUs, into.maxDelayUs] = [readFlagged(value, into), value.skip(1).u24()]),
  ],
  35: ['jitterUs', (value, into) => (into.jitterUs ??= value.skip(1).u24() || undefined)],
  36: ['lossPercent', (value, into) => (into.lossPercent ??= (3 * readFlagged(value, into)) / 1e6)],
  37: ['residualBandwidth', (value, into) => (into.residualBandwidth ??= readMeasuredBandwidth(value))],
  38: ['availableBandwidth', (value, into) => (into.availableBandwidth ??= readMeasuredBandwidth(value))],
  39: ['utilizedBandwidth', (value, into) => (into.utilizedBandwidth ??= readMeasuredBandwidth(value))],
};
