// Whom an LSP lists, read without decoding the rest of it.
import { Reader } from '../../../wire/reader.js';
import { readNodeId } from '../packet/ids.js';
import { HEADER_BYTES } from '../packet/model.js';

/** By TLV type: the bytes before its first entry (ISO 10589 section 9.8, RFC 5305 section 3, RFC 5120 section 7.2). */
const NEIGHBOR_TLVS: Partial<Record<number, number>> = { 2: 1, 22: 0, 222: 2 };
const NARROW_NEIGHBORS = 2;
/** A narrow entry, or a wide one without its sub-TLVs, whose length is the last of these bytes. */
const ENTRY_BYTES = 11;
const NARROW_METRIC_BYTES = 4;

/** Node IDs. What is broken is passed over. */
export function listedNeighbors(lsp: Uint8Array): string[] {
  const neighbors: string[] = [];
  for (let start = HEADER_BYTES.lsp + 2; start <= lsp.length; start += lsp[start - 1]! + 2) {
    const [type, end] = [lsp[start - 2]!, start + lsp[start - 1]!];
    const lead = NEIGHBOR_TLVS[type];
    if (lead === undefined || end > lsp.length) continue;
    const isNarrow = type === NARROW_NEIGHBORS;
    for (
      let at = start + lead;
      at + ENTRY_BYTES <= end;
      at += ENTRY_BYTES + (isNarrow ? 0 : lsp[at + ENTRY_BYTES - 1]!)
    )
      neighbors.push(readNodeId(new Reader(lsp, isNarrow ? at + NARROW_METRIC_BYTES : at)));
  }
  return neighbors;
}
