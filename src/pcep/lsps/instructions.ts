// The messages by which we create, change and remove a client's LSPs (RFC 8231 section 6.2, RFC 8281 section 5).
import type { PcepMessage } from '../codec/message.js';
import type { PcepObject } from '../codec/objects.js';
import type { Subobject } from '../codec/subobjects.js';
import type { PolicyEncoding } from '../dialect.js';
import type { ReportedLsp } from './reports.js';

/** The LSP that a head end should have. */
export interface Intent extends PolicyEncoding {
  setupType: number;
  /** Empty while there is no path. */
  hops: Subobject[];
  attributes: PcepObject[];
}

export type Instruction = (srpId: number) => PcepMessage;

/** RSVP-TE is the default, and older routers know no PATH-SETUP-TYPE TLV (RFC 8408 section 4). */
const srp = (srpId: number, setupType: number, remove?: boolean): PcepObject => ({
  kind: 'srp',
  srpId,
  remove,
  setupType: setupType || undefined,
});

export function initiate(
  name: string,
  endPoints: PcepObject<'endPoints'>,
  { setupType, hops, attributes, tlvs, associations, vendor }: Intent,
): Instruction {
  const lsp: PcepObject = { kind: 'lsp', plspId: 0, name, delegated: true, administrative: true, ...tlvs };
  return (srpId) => ({
    type: 'initiate',
    objects: [srp(srpId, setupType), lsp, endPoints, { kind: 'ero', hops }, ...associations, ...attributes, ...vendor],
  });
}

/** The administrative state stays as the router's operator set it. */
export function update(
  { lsp: { plspId, administrative } }: ReportedLsp,
  { setupType, hops, attributes, tlvs, associations, vendor }: Intent,
): Instruction {
  const lsp: PcepObject = { kind: 'lsp', plspId, delegated: true, administrative, ...tlvs };
  return (srpId) => ({
    type: 'update',
    objects: [srp(srpId, setupType), lsp, ...associations, { kind: 'ero', hops }, ...attributes, ...vendor],
  });
}

export function remove({ lsp: { plspId }, setupType }: ReportedLsp): Instruction {
  return (srpId) => ({
    type: 'initiate',
    objects: [srp(srpId, setupType, true), { kind: 'lsp', plspId, delegated: true }],
  });
}

/** Takes back an LSP of ours that a lost session left without a PCE (RFC 8281 section 6). */
export function reclaim({ lsp: { plspId }, setupType }: ReportedLsp): Instruction {
  return (srpId) => ({ type: 'initiate', objects: [srp(srpId, setupType), { kind: 'lsp', plspId }] });
}

/** RFC 8231 section 5.7.1. */
export function returnDelegation({ lsp: { plspId, administrative }, setupType }: ReportedLsp): Instruction {
  return (srpId) => ({
    type: 'update',
    objects: [srp(srpId, setupType), { kind: 'lsp', plspId, administrative }, { kind: 'ero', hops: [] }],
  });
}
