// A flexible algorithm's definition (RFC 9350 sections 5 and 6), in the words of any vendor and of either protocol.
import { type FlexAlgorithmDefinition, METRIC_TYPES } from '../../ted/segment-routing.js';
import { expectGroupWords, groupNumbers } from './attributes.js';
import type { Cursor } from './text/cursor.js';
import type { Rule } from './text/dialect.js';
import { algorithm, flags, reject, unsigned } from './text/values.js';

const FIRST_ALGORITHM = 128;
const M_FLAG = 0x80;
const METRIC_NAMES = [/igp/i, /delay|latency/i, /\bte\b|traffic/i];

const definitionOf = ({ definition }: Cursor): FlexAlgorithmDefinition => definition ?? reject();

function startDefinition(into: Cursor, number: string): void {
  if (algorithm(number) < FIRST_ALGORITHM) reject();
  into.startDefinition({ algorithm: algorithm(number), metricType: 'igp', priority: 0 });
}

export function setMetricType(into: Cursor, text: string): void {
  const code = /^\d+$/.test(text) ? unsigned(text, 8) : METRIC_NAMES.findIndex((name) => name.test(text));
  if (code < 0) definitionOf(into).unsupported = true;
  else definitionOf(into).metricType = METRIC_TYPES[code] ?? code;
}

function setCalculationType(into: Cursor, text: string): void {
  const definition = definitionOf(into);
  if (algorithm(text) > 1) definition.unsupported = true;
}

export function setDefinitionFlags(into: Cursor, text: string): void {
  const [definition, bits] = [definitionOf(into), flags(/0x[\da-f]{1,2}/i.exec(text)?.[0] ?? text, 'M')];
  if (bits & M_FLAG) definition.usesPrefixMetrics = true;
  if (bits & ~M_FLAG) definition.unsupported = true;
}

/** As a mask, on this line or below it, or as bit numbers. */
function setGroups(into: Cursor, rule: string, groups: string): void {
  const definition = definitionOf(into);
  const name = /ex/i.test(rule) ? 'excludeAny' : /all/i.test(rule) ? 'includeAll' : 'includeAny';
  if (groups === 'not-set') return;
  if (groups !== '' && !groups.startsWith('0x')) return void (definition[name] = groupNumbers(groups));
  const mask: { adminGroups?: number[] } = {};
  expectGroupWords(into, groups, mask, () => (definition[name] = mask.adminGroups));
}

function excludeSrlgs(into: Cursor, text: string): void {
  const definition = definitionOf(into);
  // FRR says only that there are some.
  if (/^enabled$/i.test(text)) return void (definition.unsupported = true);
  into.list = (value) => (definition.excludeSrlgs ??= []).push(unsigned(value));
  for (const word of text.split(/[ ,]+/)) if (word) into.list(word, NaN);
}

export const DEFINITION_RULES: Rule<Cursor>[] = [
  [/(?:Flex[- ]Algo(?:rithm| Definition)?: (?:Algorithm: )?)(\d+)/, startDefinition],
  [/Algorithm: (\d+)(?= Metric-Type)/, startDefinition],
  [/Metric-Type: <word>/, setMetricType],
  [/Metric: (?:[\w ]+ \()?(\d+)\)?(?=,? Calc)/, setMetricType],
  [/(?:Alg[- ]type|Calc(?:ulation)?(?:[- ]Type)?): <word>/, setCalculationType],
  [/Prio(?:rity)?: (\d+)/, (into, priority) => (definitionOf(into).priority = unsigned(priority, 8))],
  [/M(?:-Flag)?: ([01])$/, (into, bit) => setDefinitionFlags(into, `M:${bit}`)],
  [/(?:Flex-Algo )?Exclude SRLGs?(?: groups?)?: <rest>/, excludeSrlgs],
  [
    /(?:Flex-Algo )?(Exclude(?:[- ]Any)?|Include[- ]Any|Include[- ]All)(?: (?:Ext(?:ended)? )?Admin Groups?)?: <rest>/,
    setGroups,
  ],
  // Constraints from after RFC 9350. Routes that left them out would be wrong.
  [
    /(?:Flex-Algo )?(?:Reverse .*|(?:Ex|In)clude.* (?:Reverse|Min\w* Bandwidth|Max\w* Delay)|Reference Bandwidth).*/,
    (into) => ((definitionOf(into).unsupported = true), into.skipBlock()),
  ],
  /Flex-Algo Definition(?: Flags| TLV)?:(?: Length: \d+)?$|FAD Sub-Tlv:$|(?<=\d, )Len: \d+/,
];

/** Section 8. */
export const prefixMetricRules = <C extends Cursor>(
  prefixOf: (into: C) => { algorithmMetrics?: object[] } | undefined,
): Rule<C>[] => [
  [/(?:Flex[- ]Algo(?:rithm)? Prefix[- ]Metric|FAPM)(?: Sub-TLV)?:?$/, (into) => (into.carry = 'FAPM:')],
  [
    /(?:Flex[- ]Algo(?:rithm)? Prefix[- ]Metric|FAPM):? Algo(?:rithm)?: <n>,? Metric: <n>/,
    (into, number, metric) =>
      ((prefixOf(into) ?? reject()).algorithmMetrics ??= []).push({
        algorithm: algorithm(number),
        metric: unsigned(metric),
      }),
  ],
];
