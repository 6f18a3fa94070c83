import { setFletcher } from '../../../wire/checksum.js';
import type { Codec } from '../../../wire/codec.js';
import { MalformedError, Reader } from '../../../wire/reader.js';
import { toHex } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { LSA_HEADER_SIZE, type LsaName, type OspfVersion } from '../packet/model.js';
import { v2Codec } from './v2.js';
import { v3Codec } from './v3.js';
import type { LsaHeader } from './header.js';
import type { LsaBody } from './model.js';

/** One OSPF instance, which has a database of its own. */
export interface Instance {
  version: OspfVersion;
  instanceId: number;
}

/** RFC 5838 section 2.1: instance IDs 64 to 127 of OSPFv3 carry IPv4. */
function familyOf({ version, instanceId }: Instance): 4 | 6 {
  return version === 2 || (instanceId >= 64 && instanceId < 128) ? 4 : 6;
}

function codecOf(instance: Instance, name: LsaName): Codec<LsaBody> | undefined {
  return instance.version === 2 ? v2Codec(name) : v3Codec(name.type, familyOf(instance));
}

/** Never throws for bad bytes: a malformed body says why it is. */
export function decodeLsaBody(instance: Instance, name: LsaName, lsa: Uint8Array): LsaBody {
  try {
    return (
      codecOf(instance, name)?.read(new Reader(lsa, LSA_HEADER_SIZE)) ?? {
        kind: 'unknown',
        hex: toHex(lsa.subarray(LSA_HEADER_SIZE)),
      }
    );
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    return { kind: 'malformed', fault: error.message, hex: toHex(lsa.subarray(LSA_HEADER_SIZE)) };
  }
}

/** A whole LSA, with its length and checksum. */
export function encodeLsa(instance: Instance, header: Omit<LsaHeader, 'checksum'>, body: LsaBody): Buffer {
  const writer = new Writer().u16(header.age | (header.doNotAge ? 0x8000 : 0));
  writer
    .u16(((header.options ?? 0) << 8) | header.type)
    .u32(header.linkStateId)
    .u32(header.advertisingRouter)
    .i32(header.sequence)
    .zeros(4);
  if ('hex' in body) writer.bytes(Buffer.from(body.hex, 'hex'));
  else codecOf(instance, header)!.write(writer, body);
  const lsa = writer.setUint(18, 2, writer.length).finish();
  // The checksum leaves out the age (RFC 2328 section 12.1.7).
  setFletcher(lsa, 2, lsa.length, 16);
  return lsa;
}
