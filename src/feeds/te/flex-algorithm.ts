// A flexible algorithm's definition and metrics, which OSPF, IS-IS and BGP-LS encode alike (RFC 9350, RFC 9351).
import { type FlexAlgorithmDefinition, METRIC_TYPES } from '../../ted/segment-routing.js';
import { type Codec, field, listOf, record, reserved, type TlvRule, u32, u8 } from '../../wire/codec.js';
import { readTlvs, type TlvFormat, writeTlv } from '../../wire/tlv.js';
import { groupWords } from './values.js';

export interface AlgorithmMetric {
  algorithm: number;
  metric: number;
}

/** OSPF's and BGP-LS's form (RFC 9350 sections 9 and 10.2). */
export const algorithmMetric: Codec<AlgorithmMetric> = record(
  field('algorithm', u8),
  reserved(3),
  field('metric', u32),
);

const CONSTRAINTS = {
  excludeAny: groupWords,
  includeAny: groupWords,
  includeAll: groupWords,
  excludeSrlgs: listOf(u32),
};

type Constraint = keyof typeof CONSTRAINTS;
type SubTlvTypes = Record<Constraint | 'flags' | 'unsupported', number>;

/** The IGPs have no sub-TLV for what a router did not understand, so there that is the reserved type. */
export const IGP_SUB_TLVS: SubTlvTypes = {
  excludeAny: 1,
  includeAny: 2,
  includeAll: 3,
  flags: 4,
  excludeSrlgs: 5,
  unsupported: 0,
};
export const BGP_LS_SUB_TLVS: SubTlvTypes = {
  excludeAny: 1040,
  includeAny: 1041,
  includeAll: 1042,
  flags: 1043,
  excludeSrlgs: 1045,
  unsupported: 1046,
};

const M_FLAG = 0x80;
const FIRST_ALGORITHM = 128;
/** SPF and strict SPF. */
const LAST_CALCULATION_TYPE = 1;

export function definitionsRule(
  format: TlvFormat,
  types: SubTlvTypes,
): TlvRule<{ definitions?: FlexAlgorithmDefinition[] }> {
  const constraints = Object.keys(CONSTRAINTS) as Constraint[];
  return {
    read(reader, into) {
      const [algorithm, metricType, calculationType, priority] = [reader.u8(), reader.u8(), reader.u8(), reader.u8()];
      const definition: FlexAlgorithmDefinition = {
        algorithm,
        metricType: METRIC_TYPES[metricType] ?? metricType,
        priority,
      };
      if (calculationType > LAST_CALCULATION_TYPE) definition.unsupported = true;
      const seen: number[] = [];
      readTlvs(reader, format, (type, value) => {
        const name = constraints.find((each) => types[each] === type);
        if (name ?? type === types.flags) seen.push(type);
        if (name) return void (definition[name] = CONSTRAINTS[name].read(value));
        const [first = 0, ...others] = type === types.flags ? value.take() : [~M_FLAG];
        if (first & M_FLAG) definition.usesPrefixMetrics = true;
        if (first & ~M_FLAG || others.some(Boolean)) definition.unsupported = true;
      });
      // Sections 5.3 and 6.1: one for another number, or with a sub-TLV twice, is ignored.
      if (algorithm >= FIRST_ALGORITHM && new Set(seen).size === seen.length)
        (into.definitions ??= []).push(definition);
    },
    write({ definitions = [] }, emit) {
      for (const definition of definitions) {
        const { algorithm, metricType, priority, usesPrefixMetrics, unsupported } = definition;
        emit((writer) => {
          writer
            .u8(algorithm)
            .u8(typeof metricType === 'number' ? metricType : METRIC_TYPES.indexOf(metricType))
            .u8(0)
            .u8(priority);
          for (const name of constraints) {
            const values = definition[name]?.toSorted((a, b) => a - b);
            if (values) writeTlv(writer, format, types[name], () => CONSTRAINTS[name].write(writer, values));
          }
          if (usesPrefixMetrics) writeTlv(writer, format, types.flags, () => writer.u8(M_FLAG).zeros(3));
          if (unsupported) writeTlv(writer, format, types.unsupported, () => writer.u8(0));
        });
      }
    },
  };
}

/** One for each algorithm. IS-IS may send one in parts, of which the first to give a value counts (section 6). */
export function distinctDefinitions(
  all: FlexAlgorithmDefinition[],
  joinsParts: boolean,
): FlexAlgorithmDefinition[] | undefined {
  const known = new Map<string, FlexAlgorithmDefinition>();
  for (const part of all) {
    const key = `${part.algorithm} ${part.area}`;
    const first = known.get(key);
    if (first && !joinsParts) continue;
    const srlgs = first?.excludeSrlgs &&
      part.excludeSrlgs && { excludeSrlgs: [...first.excludeSrlgs, ...part.excludeSrlgs] };
    known.set(key, { ...part, ...first, ...srlgs });
  }
  return known.size > 0 ? [...known.values()] : undefined;
}
