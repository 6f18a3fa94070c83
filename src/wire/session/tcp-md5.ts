// TCP-MD5 (RFC 2385). The kernel signs and checks segments; Node has no way to give it a key, so koffi calls setsockopt.
import type { Server, Socket } from 'node:net';
import { endianness } from 'node:os';
import { getSystemErrorName } from 'node:util';
import ipaddr from 'ipaddr.js';
import { CairnError } from '../../base/errors.js';
import { parseRange } from './ranges.js';

/** Linux's TCP_MD5SIG_MAXKEYLEN. */
const MAX_KEY_BYTES = 80;

const [AF_INET, AF_INET6, IPPROTO_TCP, TCP_MD5SIG_EXT, TCP_MD5SIG_FLAG_PREFIX] = [2, 10, 6, 32, 1];
/** Offsets in Linux's struct tcp_md5sig, which begins with a sockaddr_storage. */
const FIELD = { ipv4: 4, ipv6: 8, flags: 128, prefixLength: 129, keyLength: 130, key: 136 } as const;

/** By address or prefix of the peers. */
export type TcpKeys = ReadonlyMap<string, string>;

/** Gives a socket these keys in place of `previous`. */
export type KeySetter = (socket: Server | Socket, isIpv6: boolean, keys: TcpKeys, previous?: TcpKeys) => void;

export async function loadKeySetter(): Promise<KeySetter> {
  if (process.platform !== 'linux') throw new CairnError('invalid-config', 'TCP-MD5 keys need Linux');
  const { default: koffi } = await import('koffi');
  const setsockopt = koffi.load(null).func('int setsockopt(int, int, int, const void *, uint32_t)') as (
    ...parameters: [fd: number, level: number, name: number, value: Buffer, length: number]
  ) => number;

  return (socket, isIpv6, keys, previous = new Map()) => {
    const fd = (socket as { _handle?: { fd: number } })._handle?.fd;
    if (fd === undefined) return;
    for (const peers of new Set([...keys.keys(), ...previous.keys()])) {
      const option = keyOption(peers, keys.get(peers) ?? '', isIpv6);
      if (!option || setsockopt(fd, IPPROTO_TCP, TCP_MD5SIG_EXT, option, option.length) === 0) continue;
      // An empty key removes one, which a connected socket need not have had.
      if (!keys.has(peers)) continue;
      const cause = getSystemErrorName(-koffi.errno());
      throw new CairnError('invalid-config', `the kernel refused the TCP-MD5 key for ${peers} (${cause})`);
    }
  };
}

/** Undefined for IPv6 peers on an IPv4 socket, which they cannot reach. */
function keyOption(peers: string, key: string, isIpv6: boolean): Buffer | undefined {
  const [address, prefixLength] = parseRange(peers);
  if (address instanceof ipaddr.IPv6 && !isIpv6) return undefined;
  const option = Buffer.alloc(FIELD.key + MAX_KEY_BYTES);
  const setU16 = (value: number, at: number): number => option[`writeUInt16${endianness()}`](value, at);
  const inFamily = isIpv6 && address instanceof ipaddr.IPv4 ? address.toIPv4MappedAddress() : address;
  setU16(isIpv6 ? AF_INET6 : AF_INET, 0);
  option.set(inFamily.toByteArray(), isIpv6 ? FIELD.ipv6 : FIELD.ipv4);
  option[FIELD.flags] = TCP_MD5SIG_FLAG_PREFIX;
  option[FIELD.prefixLength] = prefixLength;
  setU16(option.write(key, FIELD.key), FIELD.keyLength);
  return option;
}
