import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Reader } from './reader.js';

const [ZERO, DOT] = [0x30, 0x2e];

/** A database names each address several times. Recent ones share one string, which saves memory and hashing. */
const RECENT_BITS = 16;
const recentValues = new Int32Array(1 << RECENT_BITS);
const recentTexts = new Array<string>(1 << RECENT_BITS).fill('0.0.0.0');

export function formatIpv4(value: number): string {
  const slot = Math.imul(value, 0x9e3779b1) >>> (32 - RECENT_BITS);
  if (recentValues[slot] === (value | 0)) return recentTexts[slot]!;
  // Character codes give a flat string; a template gives a rope, which costs more to keep and compare.
  const codes: number[] = [];
  for (let shift = 24; shift >= 0; shift -= 8) {
    const octet = (value >>> shift) & 255;
    if (octet >= 100) codes.push(ZERO + ((octet / 100) | 0));
    if (octet >= 10) codes.push(ZERO + (((octet / 10) | 0) % 10));
    codes.push(ZERO + (octet % 10));
    if (shift > 0) codes.push(DOT);
  }
  recentValues[slot] = value;
  return (recentTexts[slot] = String.fromCharCode(...codes));
}

/** The unsigned value of a dotted quad that is known to be valid. */
export function parseIpv4(text: string): number {
  let value = 0;
  let octet = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === DOT) value = (value + octet) * 256;
    octet = code === DOT ? 0 : octet * 10 + code - ZERO;
  }
  return value + octet;
}

export function readIpv4(reader: Reader): string {
  return formatIpv4(reader.u32());
}

export function readIpv6(reader: Reader): string {
  return formatAddress(reader.take(16));
}

/** Four or sixteen bytes as text, IPv6 in the form of RFC 5952. */
export function formatAddress(bytes: Uint8Array): string {
  return ipaddr.fromByteArray([...bytes]).toString();
}

/** The four or sixteen bytes of an address that is known to be valid. */
export function addressBytes(text: string): Uint8Array {
  return Uint8Array.from(ipaddr.parse(text).toByteArray());
}

/** The one spelling of an IP address that the database uses, or undefined for any other text. */
export function canonicalAddress(text: string): string | undefined {
  const family = isIP(text);
  if (family === 4) return text;
  return family === 6 && ipaddr.IPv6.isValid(text) ? formatAddress(addressBytes(text)) : undefined;
}

export function isIpv6(address: string): boolean {
  return address.includes(':');
}

/** "address/length" from the leading bytes of a prefix, with the host bits cleared. */
export function formatPrefix(leading: Uint8Array, length: number, family: 4 | 6): string {
  const bytes = new Uint8Array(family === 4 ? 4 : 16).map(
    (_, at) => (leading[at] ?? 0) & (0xff00 >> Math.max(0, Math.min(8, length - 8 * at))),
  );
  return `${formatAddress(bytes)}/${length}`;
}

/** "address/length" from an IPv4 address and its mask. */
export function formatIpv4Prefix(address: number, mask: number): string {
  const length = Math.clz32(~mask);
  return `${formatIpv4(length === 0 ? 0 : address & (-1 << (32 - length)))}/${length}`;
}

/** The number of leading bits that two addresses share; 0 across families. */
export function commonPrefixLength(a: string, b: string): number {
  const [left, right] = [addressBytes(a), addressBytes(b)];
  if (left.length !== right.length) return 0;
  const at = left.findIndex((byte, index) => byte !== right[index]);
  return at < 0 ? 8 * left.length : 8 * at + Math.clz32(left[at]! ^ right[at]!) - 24;
}
