// SRv6 in IS-IS (RFC 9352), in every vendor's words.
import type { EndSid, EndXSid, SidStructure, Srv6Depths } from '../../../ted/segment-routing.js';
import type { Rule } from '../text/dialect.js';
import { address, algorithm, reject, unsigned } from '../text/values.js';
import type { IsisCursor } from './cursor.js';

/** IANA's endpoint behaviours (RFC 8986 section 10.2, RFC 9800 section 12.1): plain, with USD, and with NEXT-CSID. */
const FIRST_CODES = { end: [1, 28, 43], endX: [5, 32, 52] } as const;
const SERVICES = ['dx6', 'dx4', 'dt6', 'dt4', 'dt46'];
const [FIRST_SERVICE, FIRST_COMPRESSED_SERVICE, OPAQUE] = [16, 60, 0xffff];

/** From "End.X", "uN (PSP/USD)", "End with NEXT-CSID PSP USD" or "End.X-NXT-CSID-PSP". */
export function behaviorNamed(text: string): number {
  const isCompressed = /\bu[NAD]|N(?:E)?XT-CSID/.test(text);
  const service = SERVICES.indexOf(/d[xt]\d+/i.exec(text)?.[0].toLowerCase() ?? '');
  if (service >= 0) return (isCompressed ? FIRST_COMPRESSED_SERVICE : FIRST_SERVICE) + service;
  const kind = /\bEnd\.X|\buA\b/i.test(text) ? 'endX' : /\bEnd(?!\.)|\buN\b/i.test(text) ? 'end' : undefined;
  if (!kind || /REPLACE|COC/i.test(text)) return OPAQUE;
  const [plain, withUsd, compressed] = FIRST_CODES[kind];
  const [psp, usp, usd] = ['PSP', 'USP', 'USD'].map((flavor) => +new RegExp(`(?<!no[- ])${flavor}`, 'i').test(text));
  return (isCompressed ? compressed + 4 * usd! : usd ? withUsd : plain) + psp! + 2 * usp!;
}

function addEndSid(into: IsisCursor, sid: string, behavior: string): void {
  const entry: EndSid = { sid: address(sid), behavior: behaviorNamed(behavior) };
  ((into.locator ?? reject()).endSids ??= []).push((into.srv6Sid = entry));
}

/** The fields behind the SID come in each vendor's own order. */
function addEndXSid(into: IsisCursor, sid: string, fields: string): void {
  const valueOf = (label: RegExp): string | undefined =>
    new RegExp(`\\b(?:${label.source}): ?([^\\s,]+)`, 'i').exec(fields)?.[1];
  const letters = /flags: ?([BSP]*)(?![:\w])/.exec(fields)?.[1] ?? '';
  const isSet = (letter: string): true | undefined =>
    fields.includes(`${letter}:1`) || letters.includes(letter) || undefined;
  const entry: EndXSid = {
    sid: address(sid),
    behavior: behaviorNamed(fields),
    algorithm: algorithm(valueOf(/Alg(?:o|orithm)?/) ?? '0') || undefined,
    neighbor: valueOf(/Neighbor(?:-ID)?|System ID|Nbr/),
    backup: isSet('B'),
    group: isSet('S'),
    weight: unsigned(valueOf(/Weight/) ?? '0', 8) || undefined,
  };
  ((into.neighbor ?? reject()).srv6Sids ??= []).push((into.srv6Sid = entry));
}

const length =
  (part: keyof SidStructure) =>
  ({ srv6Sid }: IsisCursor, bits: string): void =>
    void (((srv6Sid ?? reject()).structure ??= { block: 0, node: 0, function: 0, argument: 0 })[part] = unsigned(
      bits,
      8,
    ));

/** RFC 9352 section 4. A link's own depths are not kept. */
const depth =
  (name: keyof Srv6Depths) =>
  (into: IsisCursor, value: string): void =>
    void (into.neighbor ?? ((into.capability.srv6Depths ??= {})[name] ??= unsigned(value, 8)));

export const SRV6_RULES: Rule<IsisCursor>[] = [
  [/(?:SRv6 )?(?:LAN[- ])?END\.X[- ]SID: <ip>,?(.*?)(?= lbLen|$)/, addEndXSid],
  [/END[- ]SID: <ip>,?(.*?)(?= lbLen|$)/, addEndSid],
  [/SRv6 End SID Endpoint Behavior: (.*), SID value: <ip>/, (into, behavior, sid) => addEndSid(into, sid, behavior)],
  // Arista prints the behaviour on the line before the SID.
  [
    /SRv6 SID (?!Structure)(.*) SID: <ip>/,
    (into, behavior, sid) => (into.neighbor ? addEndXSid : addEndSid)(into, sid, behavior),
  ],
  [/(SRv6 SID (?!Structure).*)/, (into, line) => (into.carry = line)],
  [/(?:(?:Locator )?Block length|lbLen): <n>/, length('block')],
  [/(?:(?:Locator )?Node(?:-ID)? length|lnLen): <n>/, length('node')],
  [/(?:Func(?:tion |-)length|funLen): <n>/, length('function')],
  [/(?:Arg(?:ument |s-)length|argLen): <n>/, length('argument')],
  [/(?:(?:MSD )?SRH[- ]Max[- ]SL|[\w .]+ \(MSD type 41\)): <n>/, depth('segmentsLeft')],
  [/(?:(?:MSD )?SRH[- ]Max[- ]End[- ]Pop|[\w .]+ \(MSD type 42\)): <n>/, depth('endPop')],
  [/(?:(?:MSD )?SRH[- ]Max[- ][TH][.-]encaps|[\w .]+ \(MSD type 44\)): <n>/, depth('encapsulation')],
  [/(?:(?:MSD )?SRH[- ]Max[- ]End[- ]D|[\w .]+ \(MSD type 45\)): <n>/, depth('endDecapsulation')],
  /(?:SRv6 )?SID Structure:?|(?:MSD )?SRH[- ]Max[- ][TH][.-]insert: \d+|SRv6(?::| O| Cap).*/,
];
