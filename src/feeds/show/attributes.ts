// Each link attribute once, under every label that a vendor prints for it. As on the wire, the first value counts.
import type { LinkAttributes } from '../../ted/model.js';
import { Reader } from '../../wire/reader.js';
import { attributeRules } from '../te/attributes.js';
import type { Cursor } from './text/cursor.js';
import type { Rule } from './text/dialect.js';
import { address, bitsFromLeft, hexadecimal, rate, reject, unsigned } from './text/values.js';

const PRIORITIES = 8;
/** A TLV's length bounds the groups on the wire; this bounds them in text. */
const MAX_GROUP_WORDS = 64;
/** Of a link's risk groups, and of its SIDs. */
export const MAX_PER_LINK = 1024;
const { 3: PLAIN_GROUPS, 14: EXTENDED_GROUPS } = attributeRules('isis');

type Figure = {
  [K in keyof LinkAttributes]-?: LinkAttributes[K] extends number | undefined ? K : never;
}[keyof LinkAttributes];

const set =
  (name: Figure, parse: (text: string) => number | undefined) =>
  ({ attributes }: Cursor, text: string): void =>
    void (attributes[name] ??= parse(text));
const microseconds = (text: string): number => unsigned(text, 24);
const percent = (text: string): number => (Number(text) <= 100 ? Number(text) : reject());

function setDelayRange(into: Cursor, min: string, max: string): void {
  set('minDelayUs', microseconds)(into, min);
  set('maxDelayUs', microseconds)(into, max);
}

function markAnomalous({ attributes }: Cursor, word: string): void {
  if (/^(?:1|yes|anomalous)$/i.test(word)) attributes.anomalous = true;
}

/** Calls `done` once all priorities have come, so that a list which was cut short counts for nothing. */
export function expectRates(into: Cursor, done: (rates: number[]) => unknown): void {
  const rates: number[] = [];
  into.list = (value, priority) => {
    if (priority !== rates.length) reject();
    if (rates.push(rate(value)) < PRIORITIES) return;
    into.list = undefined;
    done(rates);
  };
}

export function addRate(into: Cursor, priority: string, value: string): void {
  (into.list ?? reject())(value, Number(priority));
}

export function expectUnreserved(into: Cursor): void {
  const { attributes } = into;
  expectRates(into, (rates) => (attributes.unreservedBandwidth ??= rates));
}

function bytesOf(words: number[]): Reader {
  const bytes = Buffer.alloc(4 * words.length);
  words.forEach((word, at) => bytes.writeUInt32BE(word, 4 * at));
  return new Reader(bytes);
}

/** A mask in words of 32 bits, on this line or below it. The wire's own rule joins it with the plain groups. */
export function expectGroupWords(
  into: Cursor,
  text: string,
  target: Pick<LinkAttributes, 'adminGroups'>,
  onChange = (): unknown => undefined,
): void {
  const [words, plain]: [number[], number[] | undefined] = [[], target.adminGroups];
  into.list = (word) => {
    if (words.push(hexadecimal(word)) > MAX_GROUP_WORDS) reject();
    target.adminGroups = plain;
    EXTENDED_GROUPS!.read(bytesOf(into.isHighWordFirst ? words.toReversed() : words), target);
    onChange();
  };
  addToList(into, text.replace(/^0x /, ''));
}

/** From "1,12", "RED(1) BLUE(2)" or "0-3". */
export function groupNumbers(text: string): number[] {
  const numbers = text.replace(/[^\s,()]+\((\d+)\)/g, '$1').split(/[ ,]+/);
  const groups = numbers.flatMap((item) => {
    const [first = 0, last = first] = item.split('-').map((number) => unsigned(number, 11));
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
  return [...new Set(groups)].sort((a, b) => a - b);
}

export function addSrlgs({ attributes }: Cursor, text: string): void {
  const added = text.split(/[ ,]+/).flatMap((word) => (word && !/^none$/i.test(word) ? unsigned(word) : []));
  if (added.length + (attributes.srlgs?.length ?? 0) > MAX_PER_LINK) reject();
  if (added.length > 0) attributes.srlgs = [...new Set([...(attributes.srlgs ?? []), ...added])].sort((a, b) => a - b);
}

export function expectSrlgs(into: Cursor): void {
  into.list = (value) => addSrlgs(into, value);
}

function addToList(into: Cursor, text: string): void {
  for (const word of text.split(/[ ,]+/)) if (word) (into.list ?? reject())(word, NaN);
}

const APPLICATIONS = [/rsvp|\bR\b/i, /\bsr\b|\bS\b/i, /lfa|loop|\bF\b/i, /flex|\bX\b/i];

export function standardApplications(text: string): number[] {
  const mask = /0x[\da-f]+/i.exec(text)?.[0];
  return mask ? bitsFromLeft(mask) : APPLICATIONS.flatMap((name, bit) => (name.test(text) ? bit : []));
}

function userApplications(text: string): number[] {
  const mask = /0x[\da-f]+/i.exec(text)?.[0];
  return mask ? bitsFromLeft(mask) : (text.match(/\d+/g) ?? []).map((bit) => unsigned(bit, 6));
}

export const addLocalAddress = (into: Cursor, text: string): void => into.addAddress('local', address(text));
export const addRemoteAddress = (into: Cursor, text: string): void => into.addAddress('remote', address(text));

export const LINK_RULES: Rule<Cursor>[] = [
  [/(?:Priority |TE class |BW|P|EAG)?\[?(\d{1,3})\]?(?:: |, |(?<=\]) )<rate>/, addRate],
  [
    /(?:Admin Metric|Admin\.? Weight|Traffic Engineering Metric|TE ?(?:default )?Metric|TE_METRIC): <n>/,
    set('teMetric', unsigned),
  ],
  [
    /(?:Max(?:imum)? ?(?:link )?(?:bandwidth|BW)|Physical[ _](?:link )?BW|Static BW|MAX_BDWTH): <rate>/,
    set('maxBandwidth', rate),
  ],
  [
    /(?:(?:Max(?:imum)?[ _])?reservable[ _](?:link |global pool )?(?:bandwidth|BW)(?:[ _]global)?|Resvble BW|MaxRsvBW|RSRVBL_BDWTH): <rate>/,
    set('reservableBandwidth', rate),
  ],
  [
    /(?:Unreserved (?:Bandwidth|BW)|Global Pool BW Unreserved|Current reservable bandwidth|Unresvd BW|UnRsvBW|UNRSRVD_CLS0|Available BW \[priority\])[^:]*:?$|Number of Priority: \d+/,
    expectUnreserved,
  ],
  [/Sub[- ]?Pool BW Unreserved:/, (into) => expectRates(into, () => {})],
  /(?:Max(?:imum)?[ _])?reservable[ _](?:bandwidth |BW[ _])?sub[^:]*: <rate>/,
  [/(?:Unidir\S* |Link )?Residual (?:Bandwidth|BW): <rate>/, set('residualBandwidth', rate)],
  [/(?:Unidir\S* |Link )?Available (?:Bandwidth|BW): <rate>/, set('availableBandwidth', rate)],
  [/(?:Unidir\S* |Link )?Utilized (?:Bandwidth|BW): <rate>/, set('utilizedBandwidth', rate)],

  [/Administrative group \(Color\): <rest>/, ({ attributes }, text) => (attributes.adminGroups ??= groupNumbers(text))],
  [
    /(?:Affinity(?: Bit)?|Admin(?:istrative)?[ _-]Gr(?:ou)?ps?|(?:Resource class\/)?Color|AG Value|Attribute[ _]Flags): <n>(?: [a-z<].*)?/,
    ({ attributes }, word) => PLAIN_GROUPS!.read(bytesOf([unsigned(word)]), attributes),
  ],
  [
    /(?:Ext(?:ended)? (?:Affinity|Admin(?:istrative)? Gr(?:ou)?ps?)|EAG Value):(?: Length: \d+)?<rest>/,
    (into, words) => expectGroupWords(into, words.trim(), into.attributes),
  ],
  [/^((?:0x[\da-f]{1,8}[ ,]*)+)$/, addToList],
  /Bit positions:.*/,
  [/(?:SRLGs?|Shared Risk Link Groups?)(?: values?)?:$/, expectSrlgs],
  [/(?:SRLGs?|Shared Risk Link Groups?|Group ID)(?: values?)?: <rest>/, addSrlgs],

  [/(Normal|Anomalous)(?= [a-z])/, markAnomalous],
  [/(?:Anomalous(?: \(A\) Bit)?|A-bit): <word>/, markAnomalous],
  [/(?:Link )?Min\/Max (?:unidirectional )?(?:link )?Delay: <n> ?\/ ?<n>/, setDelayRange],
  [/Delay Min(?:imum)?: <n>(?: usec)?,? Max(?:imum)?: <n>/, setDelayRange],
  [/(?:Unidir\S* Link )?Min(?:imum)? (?:unidirectional link )?Delay: <n>/, set('minDelayUs', microseconds)],
  [/(?:Unidir\S* Link )?Max(?:imum)? (?:unidirectional link )?Delay: <n>/, set('maxDelayUs', microseconds)],
  // RFC 7471 section 4.3.4: 0 means that it was not measured.
  [/(?:Unidir\S* )?(?:Link )?Delay Varia(?:tion|nce): <n>/, set('jitterUs', (text) => microseconds(text) || undefined)],
  [/(?:(?:Unidir\S*|Link|Average|Avg) ){0,3}Delay: <n>/, set('delayUs', microseconds)],
  [/(?:Unidir\S* )?Link (?:Packet )?Loss: ([\d.]+(?:e-?\d+)?) ?(?:%|\(%\))/, set('lossPercent', percent)],
  /(?<=\d )(?:us|usecs?|microseconds)/,

  [/Standard App(?:lications| ID): <rest>/, (into, text) => into.addApplications(standardApplications(text), [])],
  [/User[- ]Defined App(?:lications| ID): <rest>/, (into, text) => into.addApplications([], userApplications(text))],

  [
    /(?:(?:Local |Global )?(?:IPv[46] )?(?:Interface|Intf) (?:IP(?:v6)? )?Address(?:\(es\))?|Local IPv[46] address|IF Addr|LocIfAdr|LOC_IP_ADDR): <ip>/,
    addLocalAddress,
  ],
  [
    /(?:(?:IP(?:v[46])? )?Neighbor(?:'s)? (?:IP(?:v6)? )?Address|(?:Remote|Nbr) (?:Interface |Intf )?(?:IP(?:v[46])? )?Address(?:\(es\))?|Nbr IP(?:v6)?|RemIfAdr|REM_IP_ADDR): <ip>/,
    addRemoteAddress,
  ],
  [
    /(?:Local (?:Interface (?:ID|index)|link (?:ID|identifier)|\(Out\) Id)|Link Local ID|LclId): <n>/,
    (into, text) => into.setIdentifier('local', unsigned(text)),
  ],
  [
    /(?:Remote (?:Interface (?:ID|index)|link (?:ID|identifier)|\(In\) Id)|Link Remote ID|RmtId): <n>/,
    (into, text) => into.setIdentifier('remote', unsigned(text)),
  ],
];

/** What RFC 9129 and RFC 9130 name alike. */
export const YANG_LINK_KEYS = {
  'local-if-ipv4-addr': 'Interface IP Address: {}',
  'remote-if-ipv4-addr': 'Neighbor IP Address: {}',
  'te-metric': 'TE Metric: {}',
  'max-bandwidth': 'Maximum Bandwidth: {}',
  'max-reservable-bandwidth': 'Maximum Reservable Bandwidth: {}',
  'unreserved-bandwidths': 'Unreserved Bandwidth:',
  'unreserved-bandwidths.unreserved-bandwidth': '[{priority}]: {unreserved-bandwidth}',
  'admin-group': 'Admin Group: {}',
};

/** FRR's JSON has a list of objects, with one priority in each or all in one. */
export const FRR_UNRESERVED = [
  'Unreserved Bandwidth from {class-type-0}',
  ...Array.from({ length: PRIORITIES }, (_, priority) => `[${priority}]: {class-type-${priority}}`),
];
