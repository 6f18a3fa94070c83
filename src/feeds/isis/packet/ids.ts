// A system ID is "0000.0000.0001"; a node ID adds a pseudonode number, ".00"; an LSP ID adds a fragment number, "-00".
import { MalformedError, type Reader } from '../../../wire/reader.js';

export const FIRST_LSP_ID = '0000.0000.0000.00-00';
export const LAST_LSP_ID = 'ffff.ffff.ffff.ff-ff';
const MAX_AREA_BYTES = 13;

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** `separators` has what goes before each byte. */
function readId(reader: Reader, separators: readonly string[]): string {
  return separators.map((separator) => separator + HEX[reader.u8()]!).join('');
}

const SYSTEM_ID = ['', '', '.', '', '.', ''];
const NODE_ID = [...SYSTEM_ID, '.'];
const LSP_ID = [...NODE_ID, '-'];
const MAC = ['', ':', ':', ':', ':', ':'];

export const readSystemId = (reader: Reader): string => readId(reader, SYSTEM_ID);
export const readNodeId = (reader: Reader): string => readId(reader, NODE_ID);
export const readLspId = (reader: Reader): string => readId(reader, LSP_ID);
export const readMac = (reader: Reader): string => readId(reader, MAC);

/** An area address after its length byte: "49.0001". */
export function readArea(reader: Reader): string {
  const length = reader.u8();
  if (length === 0 || length > MAX_AREA_BYTES) throw new MalformedError(`an area address of ${length} bytes`);
  return readId(
    reader,
    Array.from({ length }, (_, at) => (at % 2 === 1 ? '.' : '')),
  );
}

/** The bytes of any of these identifiers, however it is punctuated. */
export function idBytes(text: string): Buffer {
  return Buffer.from(text.replace(/[.:-]/g, ''), 'hex');
}

/** From a node ID or an LSP ID. */
export const systemIdOf = (id: string): string => id.slice(0, 14);
export const nodeIdOf = (lspId: string): string => lspId.slice(0, 17);
export const isPseudonode = (id: string): boolean => id.length > 14 && !id.startsWith('00', 15);
export const isFirstFragment = (lspId: string): boolean => lspId.endsWith('-00');

/** LSP IDs as numbers, to tell whether two ranges meet. */
export const lspIdValue = (lspId: string): bigint => idBytes(lspId).readBigUInt64BE();
