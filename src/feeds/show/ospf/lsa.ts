// From what was printed of an LSA to the header and body that the wire would have given.
import { formatIpv4Prefix, parseIpv4 } from '../../../wire/address.js';
import { decodeLsaBody } from '../../ospf/lsa/codec.js';
import type { LsaHeader } from '../../ospf/lsa/header.js';
import type { LsaBody, RouterLink, Sid } from '../../ospf/lsa/model.js';
import { LSA_HEADER_SIZE } from '../../ospf/packet/model.js';
import { LS_TYPE, type OpaqueBody, type PrintedLsa } from './cursor.js';

export const OSPFV2 = { version: 2, instanceId: 0 } as const;

/** IANA's Opaque LSA option types. */
const OPAQUE_TYPES: Record<string, number> = {
  te: 1,
  'router-information': 4,
  'inter-as-te': 6,
  'extended-prefix': 7,
  'extended-link': 8,
};
const TE_LINK_TLV = 2;

export interface Lsa {
  areaId: number;
  header: LsaHeader;
  body: LsaBody;
  vendor: string;
  /** Some of it was not printed. */
  isCutShort: boolean;
}

/** Undefined where no body was printed. `id` and `router` are the dotted quads of those two fields. */
export function lsaOf(printed: PrintedLsa, id: string, router: string): Lsa | undefined {
  const { areaId, type, age, sequence, checksum, vendor, opaque, hex, length = 0 } = printed;
  if (type === undefined) return undefined;
  const header = { type, linkStateId: parseIpv4(id), advertisingRouter: parseIpv4(router), age, sequence, checksum };
  if (type < LS_TYPE.linkOpaque) {
    const body = plainBody(printed, id);
    const isCutShort =
      body?.kind === 'router' && body.links!.length < Math.max(printed.linkCount ?? 0, printed.links.length);
    return body && { areaId, header, body, vendor, isCutShort };
  }

  // Anonymised output has its IDs scrambled, so the type and ID that are printed apart count first.
  const isInterAs = opaque?.kind === 'te' && opaque.links?.some(({ remoteAs }) => remoteAs !== undefined);
  const kind = isInterAs ? 'inter-as-te' : opaque?.kind;
  const opaqueType = kind ? OPAQUE_TYPES[kind]! : (printed.opaqueType ?? header.linkStateId >>> 24);
  header.linkStateId = opaqueType * 2 ** 24 + (printed.opaqueId ?? header.linkStateId % 2 ** 24);
  if (opaque) return { areaId, header, body: { ...wholeParts(opaque), kind } as OpaqueBody, vendor, isCutShort: false };
  if (!hex) return undefined;
  const bytes = Buffer.from(hex, 'hex');
  const isCutShort = LSA_HEADER_SIZE + bytes.length < length;
  const whole = isCutShort ? wholeTlvs(bytes, opaqueType === OPAQUE_TYPES.te) : bytes;
  const body = decodeLsaBody(OSPFV2, header, Buffer.concat([Buffer.alloc(LSA_HEADER_SIZE), whole]));
  return { areaId, header, body, vendor, isCutShort };
}

const isWhole = ({ type, linkId }: RouterLink): boolean => type !== 0 && linkId !== '';

function plainBody(
  { type, flags, links, linkCount, mask, attachedRouters, route }: PrintedLsa,
  id: string,
): LsaBody | undefined {
  const { metric } = route;
  if (type === LS_TYPE.router) {
    const whole = links.filter((link) => isWhole(link) && link.metric !== undefined);
    return links.length > 0 || linkCount !== undefined ? { kind: 'router', flags, links: whole } : undefined;
  }
  if (type === LS_TYPE.network)
    return mask && attachedRouters.length > 0 ? { kind: 'network', mask, attachedRouters } : undefined;
  if (metric === undefined) return undefined;
  if (type === LS_TYPE.asbrSummary) return { kind: 'asbr-summary', asbr: { routerId: id, metric } };
  const prefix = route.prefix ?? (mask && formatIpv4Prefix(parseIpv4(id), parseIpv4(mask)));
  const kind = type === LS_TYPE.summary ? 'summary' : type === LS_TYPE.nssa ? 'nssa' : 'external';
  return prefix ? { kind, route: { ...route, prefix } } : undefined;
}

/** Leaves out each TLV whose heading was printed without its value. */
function wholeParts(body: OpaqueBody): OpaqueBody {
  const sids = (list?: Sid[]): Sid[] | undefined => list?.filter(({ label, index }) => (label ?? index) !== undefined);
  if (body.kind === 'router-information') {
    const [srgb, srlb] = [body.srgb, body.srlb].map((ranges) =>
      ranges?.filter(({ start, size }) => start >= 0 && size > 0),
    );
    return { ...body, srgb, srlb };
  }
  if (body.kind === 'extended-link') {
    // FRR's JSON lists both kinds of SID together.
    const links = body.links?.filter(isWhole).map((link) => {
      const all = sids([...(link.adjacencySids ?? []), ...(link.lanAdjacencySids ?? [])])!;
      const [adjacencySids, lanAdjacencySids] = [false, true].map((isOnLan) =>
        all.filter((sid) => !!sid.neighbor === isOnLan),
      );
      return { ...link, adjacencySids, lanAdjacencySids };
    });
    return { ...body, links };
  }
  if (body.kind !== 'extended-prefix') return body;
  const [prefixes, ranges] = [body.prefixes, body.ranges].map((list) =>
    list?.filter(({ prefix }) => /^\d/.test(prefix)).map((prefix) => ({ ...prefix, sids: sids(prefix.sids) })),
  );
  return { ...body, prefixes, ranges };
}

/** FRR 8.4 stops after 65 bytes, the last of which are not the LSA's. A TE link keeps its whole sub-TLVs. */
function wholeTlvs(bytes: Buffer, isTe: boolean): Buffer {
  const sound = Math.max(0, bytes.length - 4);
  const endOfWhole = (start: number): number => {
    let at = start;
    while (at + 4 <= sound && at + 4 + bytes.readUInt16BE(at + 2) <= sound)
      at += 4 + ((bytes.readUInt16BE(at + 2) + 3) & ~3);
    return at;
  };
  const cut = endOfWhole(0);
  if (!isTe || cut + 4 > sound || bytes.readUInt16BE(cut) !== TE_LINK_TLV) return bytes.subarray(0, cut);
  const end = endOfWhole(cut + 4);
  bytes.writeUInt16BE(end - cut - 4, cut + 2);
  return bytes.subarray(0, end);
}
