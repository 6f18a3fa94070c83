// Each link attribute once, with its TLV type in every protocol that carries it.
import { type LinkAttributes, PROTECTION_TYPES } from '../../ted/model.js';
import { type Codec, listOf, many, one, type TlvRule, u32 } from '../../wire/codec.js';
import type { Reader } from '../../wire/reader.js';
import {
  bandwidth,
  bandwidthByPriority,
  groupWords,
  InvalidBandwidthError,
  measuredBandwidth,
  switchingCapability,
} from './values.js';

/** TE LSAs; extended link LSAs of OSPFv2, then of OSPFv3 (RFC 9492); IS-IS; BGP-LS. */
const CARRIERS = ['ospf-te', 'ospfv2-link', 'ospfv3-link', 'isis', 'bgp-ls'] as const;
export type Carrier = (typeof CARRIERS)[number];

export interface DecodedAttributes extends LinkAttributes {
  /** The attributes that were left out for a NaN, negative or infinite bandwidth. */
  invalidBandwidths?: string[];
}

type Rule = TlvRule<DecodedAttributes>;
type Name = keyof LinkAttributes;

/** RFC 7471 section 4.4. */
const LOSS_UNITS_PER_PERCENT = 1e6 / 3;
const ANOMALOUS = 0x80;

/** A 24-bit figure behind the A bit (RFC 7471 section 4.1). */
function readFlagged(value: Reader, into: LinkAttributes): number {
  if (value.u8() & ANOMALOUS) into.anomalous = true;
  return value.u24();
}

const flagOf = ({ anomalous }: LinkAttributes): number => (anomalous ? ANOMALOUS : 0);

const delay: Rule = {
  read: (value, into) => (into.delayUs ??= readFlagged(value, into)),
  write: (from, emit) => from.delayUs !== undefined && emit((writer) => writer.u8(flagOf(from)).u24(from.delayUs!)),
};

const delayRange: Rule = {
  read(value, into) {
    into.minDelayUs ??= readFlagged(value, into);
    into.maxDelayUs ??= value.skip(1).u24();
  },
  write: (from, emit) =>
    from.minDelayUs !== undefined &&
    emit((writer) =>
      writer
        .u8(flagOf(from))
        .u24(from.minDelayUs!)
        .u32(from.maxDelayUs ?? from.minDelayUs!),
    ),
};

/** RFC 7471 section 4.3.4: 0 means that it was not measured. */
const jitter: Rule = {
  ...one<DecodedAttributes, 'jitterUs'>('jitterUs', u32),
  read: (value, into) => (into.jitterUs ??= value.skip(1).u24() || undefined),
};

const loss: Rule = {
  read: (value, into) => (into.lossPercent ??= (3 * readFlagged(value, into)) / 1e6),
  write: (from, emit) =>
    from.lossPercent !== undefined &&
    emit((writer) =>
      writer.u8(flagOf(from)).u24(Math.min(Math.round(from.lossPercent! * LOSS_UNITS_PER_PERCENT), 0xfffffe)),
    ),
};

/** RFC 7308 section 2.3.1: where both are there, the plain attribute has the first 32 groups. */
const groups: Rule = {
  read(value, into) {
    const plain = groupWords.read(value.sub(4));
    into.adminGroups = into.adminGroups ? [...plain, ...into.adminGroups.filter((group) => group >= 32)] : plain;
  },
  write: ({ adminGroups }, emit) =>
    adminGroups &&
    emit((writer) =>
      groupWords.write(
        writer,
        adminGroups.filter((group) => group < 32),
      ),
    ),
};

const extendedGroups: Rule = {
  read(value, into) {
    const all = groupWords.read(value);
    into.adminGroups = into.adminGroups
      ? [...into.adminGroups.filter((group) => group < 32), ...all.filter((group) => group >= 32)]
      : all;
  },
  write: ({ adminGroups = [] }, emit) =>
    adminGroups.some((group) => group >= 32) && emit((writer) => groupWords.write(writer, adminGroups)),
};

const words = listOf(u32);
const srlgs: Codec<number[]> = {
  read(value) {
    const all = words.read(value);
    const isAscending = all.every((srlg, index) => index === 0 || all[index - 1]! < srlg);
    return isAscending ? all : [...new Set(all)].sort((a, b) => a - b);
  },
  write: (writer, values) => words.write(writer, values),
};

/** Three octets in IS-IS, four elsewhere. */
const teMetric: Codec<number> = {
  read: (value) => (value.remaining === 3 ? value.u24() : value.u32()),
  write: (writer, value) => writer.u32(value),
};

const protection = (carrier: Carrier): Rule =>
  one('protection', {
    read(value) {
      const bits = value.u8();
      return PROTECTION_TYPES.filter((_, bit) => (bits >> bit) & 1);
    },
    write: (writer, types) =>
      writer
        .u8(types.reduce((bits, type) => bits | (1 << PROTECTION_TYPES.indexOf(type)), 0))
        .zeros(carrier === 'ospf-te' ? 3 : 1),
  });

function guarded(name: Name, rule: Rule): Rule {
  return {
    write: (from, emit) => rule.write(from, emit),
    read(value, into) {
      try {
        rule.read(value, into);
      } catch (error) {
        if (!(error instanceof InvalidBandwidthError)) throw error;
        (into.invalidBandwidths ??= []).push(name);
      }
    },
  };
}

const rate = <K extends Name>(name: K, codec: Codec<NonNullable<DecodedAttributes[K]>>): Rule =>
  guarded(name, one<DecodedAttributes, K>(name, codec));

/** The types are in the order of CARRIERS; 0 where the carrier has none. */
const TABLE: [rule: Rule | ((carrier: Carrier) => Rule), ...types: number[]][] = [
  [one('teMetric', teMetric), 5, 22, 22, 18, 1092],
  [rate('maxBandwidth', bandwidth), 6, 23, 23, 9, 1089],
  [rate('reservableBandwidth', bandwidth), 7, 0, 0, 10, 1090],
  [rate('unreservedBandwidth', bandwidthByPriority), 8, 0, 0, 11, 1091],
  [groups, 9, 19, 20, 3, 1088],
  [protection, 14, 0, 0, 20, 1093],
  [guarded('switchingCapabilities', many('switchingCapabilities', switchingCapability)), 15, 0, 0, 21, 0],
  [one('srlgs', srlgs), 16, 11, 12, 0, 1096],
  [extendedGroups, 26, 20, 21, 14, 1173],
  [delay, 27, 12, 13, 33, 1114],
  [delayRange, 28, 13, 14, 34, 1115],
  [jitter, 29, 14, 15, 35, 1116],
  [loss, 30, 15, 16, 36, 1117],
  [rate('residualBandwidth', measuredBandwidth), 31, 16, 17, 37, 1118],
  [rate('availableBandwidth', measuredBandwidth), 32, 17, 18, 38, 1119],
  [rate('utilizedBandwidth', measuredBandwidth), 33, 18, 19, 39, 1120],
];

/** How to read and write each attribute, by its TLV type in that carrier. */
export function attributeRules(carrier: Carrier): Record<number, Rule> {
  const column = CARRIERS.indexOf(carrier);
  return Object.fromEntries(
    TABLE.flatMap(([rule, ...types]) =>
      types[column] ? [[types[column], typeof rule === 'function' ? rule(carrier) : rule]] : [],
    ),
  );
}
