// Link-local signalling (RFC 5613). Cairn sends none, and only needs to step over an OSPFv3 router's.
import { u16At } from '../../../wire/reader.js';
import { HEADER_SIZE, LLS_OPTION, type PacketHeader, type PacketType } from './model.js';

/** Where the low 16 bits of the Options field lie in the body of an OSPFv3 packet. */
const OPTIONS_OFFSET: Partial<Record<PacketType, number>> = { hello: 6, description: 2 };

/** Where an OSPFv3 packet's authentication trailer starts, if it has one (RFC 7166 section 4.6). */
export function trailerOffset(bytes: Uint8Array, { type, length }: PacketHeader): number {
  const optionsAt = OPTIONS_OFFSET[type];
  if (optionsAt === undefined || length + 4 > bytes.length) return length;
  const hasBlock = (u16At(bytes, HEADER_SIZE[3] + optionsAt) & LLS_OPTION[3]) !== 0;
  return hasBlock ? length + 4 * u16At(bytes, length + 2) : length;
}
