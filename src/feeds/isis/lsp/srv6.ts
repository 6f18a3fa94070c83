// SRv6's locators and SIDs (RFC 9352).
import type { EndSid, EndXSid } from '../../../ted/segment-routing.js';
import { readIpv6 } from '../../../wire/address.js';
import type { Reader } from '../../../wire/reader.js';
import { SHORT_TLV } from '../../../wire/tlv.js';
import { endXFlags, structureIn } from '../../te/srv6.js';
import { readSystemId } from '../packet/ids.js';

const structure = structureIn(SHORT_TLV, 1);

function readBehaviorAndSid(value: Reader): EndSid {
  const sid = { behavior: value.u16(), sid: readIpv6(value) };
  structure.read(value.sub(value.u8()), sid);
  return sid;
}

/** Section 7.2. */
export const readEndSid = (value: Reader): EndSid => readBehaviorAndSid(value.skip(1));

/** Sections 8.1 and 8.2. */
export function readEndXSid(value: Reader, isOnLan: boolean): EndXSid {
  const head = { neighbor: isOnLan ? readSystemId(value) : undefined } as EndXSid;
  endXFlags.read(value, head);
  return { ...head, algorithm: value.u8() || undefined, weight: value.u8() || undefined, ...readBehaviorAndSid(value) };
}
