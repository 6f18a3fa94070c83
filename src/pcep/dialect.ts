// How a head end wants to be told an SR policy's colour, preference and binding SID. Vendors shipped their own encodings
// years before RFC 9862 and RFC 9604, and a client's association types tell which one it reads.
import { createHash } from 'node:crypto';
import type { Lsp } from '../lsps/model.js';
import { toHex } from '../wire/tlv.js';
import { Writer } from '../wire/writer.js';
import { policyIdOf } from './codec/association.js';
import { ASSOCIATION, type ObjectBodies, type PcepObject } from './codec/objects.js';

export const DIALECTS = ['standard', 'cisco', 'junos', 'generic'] as const;
export type DialectName = (typeof DIALECTS)[number];

export interface Dialect {
  name: DialectName;
  /** The type of the association that names a policy. */
  association?: number;
  /** Colour and preference in Cisco's VENDOR-INFORMATION object. */
  vendorObject?: boolean;
  /** The COLOR TLV (RFC 9863), for an LSP that no association names. */
  colorTlv?: boolean;
  /** The binding SID in TLV 55, and in Cisco's TLV 65505. */
  standardBinding?: boolean;
  ciscoBinding?: boolean;
}

/** What goes into the LSP object, and the objects before and after the attributes. */
export interface PolicyEncoding {
  tlvs: Pick<ObjectBodies['lsp'], 'color' | 'bindings' | 'ciscoBinding'>;
  associations: PcepObject<'association'>[];
  vendor: PcepObject<'cisco'>[];
}

/** RFC 9256 section 2.7. */
export const DEFAULT_PREFERENCE = 100;
/** RFC 9862 section 4.5.2. */
const ORIGIN_PCEP = 10;

export function dialectOf(
  { associationTypes = [], stateful, srPolicy }: ObjectBodies['open'],
  chosen?: DialectName,
): Dialect {
  const offers = (type: number): boolean => associationTypes.includes(type);
  const name =
    chosen ?? (offers(ASSOCIATION.junosPolicy) ? 'junos' : offers(ASSOCIATION.ciscoPolicy) ? 'cisco' : 'generic');
  const [common, association] = [{ name, colorTlv: stateful?.color }, ASSOCIATION.srPolicy];
  switch (name) {
    case 'standard':
      return { ...common, association, standardBinding: true };
    case 'junos':
      return { ...common, association: ASSOCIATION.junosPolicy, standardBinding: true };
    case 'cisco': {
      // One that has the capability of RFC 9862 refuses a policy without its association (section 4).
      const insists = !chosen && offers(association) && srPolicy !== undefined;
      return { ...common, association: insists ? association : undefined, vendorObject: true, ciscoBinding: true };
    }
    case 'generic':
      // A client ignores the TLVs that it does not know (RFC 5440 section 7.1).
      return offers(association)
        ? { ...common, association, vendorObject: true, standardBinding: true }
        : { ...common, vendorObject: true, standardBinding: true, ciscoBinding: true };
  }
}

/** What the head end cannot change in an LSP that stands, so that a change makes a new one. */
export function fixedFieldsOf({ name, ciscoBinding }: Dialect): ('color' | 'preference' | 'bindingSid')[] {
  const isKeyedByPreference = name === 'cisco' || name === 'junos';
  return [
    'color',
    ...(isKeyedByPreference ? (['preference'] as const) : []),
    ...(ciscoBinding ? (['bindingSid'] as const) : []),
  ];
}

/** The encoding, or why this dialect has none. */
export function encodePolicy(dialect: Dialect, lsp: Lsp, ends: ObjectBodies['endPoints']): PolicyEncoding | string {
  const { color, preference = DEFAULT_PREFERENCE, bindingSid: sid } = lsp;
  const encoding: PolicyEncoding = { tlvs: {}, associations: [], vendor: [] };
  if (dialect.ciscoBinding && typeof sid === 'number') encoding.tlvs.ciscoBinding = sid;
  if (sid !== undefined && (dialect.standardBinding ?? typeof sid === 'string')) encoding.tlvs.bindings = [{ sid }];
  if (color === undefined) return encoding;

  const isPolicy = (lsp.request.setup ?? 'rsvp-te') !== 'rsvp-te';
  const type = isPolicy ? dialect.association : undefined;
  if (!isPolicy && !dialect.colorTlv) return 'the head end takes no colour for an RSVP-TE LSP (RFC 9863)';
  if (type === undefined && dialect.colorTlv) encoding.tlvs.color = color;
  if (isPolicy && dialect.vendorObject) encoding.vendor.push({ kind: 'cisco', color, preference });
  if (type === undefined) return encoding;
  const isStandard = type === ASSOCIATION.srPolicy;
  encoding.associations.push({
    kind: 'association',
    type,
    id: isStandard ? 1 : 0,
    source: ends.source,
    extendedId: policyIdOf(color, ends.destination),
    candidateId: candidateIdOf(lsp),
    candidateName: isStandard && /^[ -~]+$/.test(lsp.name) ? lsp.name : undefined,
    preference,
  });
  return encoding;
}

/** With no AS and no address as its originator, it is the same from every replica and after every restart. */
function candidateIdOf({ id }: Lsp): string {
  const discriminator = createHash('sha256').update(id).digest().subarray(0, 4);
  return toHex(new Writer().u8(ORIGIN_PCEP).zeros(23).bytes(discriminator).finish());
}
