// The values in a line, checked as strictly as their fields on the wire would hold them.
import { asAdvertised, parseBandwidth } from '../../../base/units.js';
import { addressBytes, canonicalAddress, formatIpv4, formatPrefix, isIpv6, parseIpv4 } from '../../../wire/address.js';

/** Thrown for a bad value, or a line that has no place. There is one, because a stack trace for each would be slow. */
export const NOT_UNDERSTOOD = new Error('the line was not understood');

export function reject(): never {
  throw NOT_UNDERSTOOD;
}

export function unsigned(text: string, bits = 32): number {
  const value = text === '' ? NaN : Number(text);
  return Number.isInteger(value) && value >= 0 && value < 2 ** bits ? value : reject();
}

export const hexadecimal = (text: string): number => unsigned(`0x${text.replace(/^0x/i, '')}`);
export const mplsLabel = (text: string): number => unsigned(text, 20);
export const address = (text: string): string => canonicalAddress(text) ?? reject();
export const ipv4 = (text: string): string => (isIpv6(text) ? reject() : address(text));

/** An area ID or a route tag, as a number or a dotted quad. */
export const dottedQuad = (text: string): string => (text.includes('.') ? ipv4(text) : formatIpv4(unsigned(text)));

/** From "255.255.255.0", "/24" or "24". */
export function mask(text: string): string {
  if (text.includes('.')) return ipv4(text);
  const length = unsigned(text.replace('/', ''));
  return length > 32 ? reject() : formatIpv4(2 ** 32 - 2 ** (32 - length));
}

export const maskLength = (text: string): number => Math.clz32(~parseIpv4(ipv4(text)));

export function prefix(text: string): string {
  const [network = '', length = ''] = text.split('/');
  const family = isIpv6(network) ? 6 : 4;
  if (unsigned(length) > (family === 6 ? 128 : 32)) reject();
  return formatPrefix(addressBytes(address(network)), Number(length), family);
}

/** A network has few different rates, and prints ten for each link. */
const knownRates = new Map<string, number>();
const MAX_KNOWN_RATES = 10_000;

/** bit/s, as the float that was advertised. Routers that print no unit print bytes per second. */
export function rate(text: string): number {
  if (knownRates.size === MAX_KNOWN_RATES) knownRates.clear();
  const known = knownRates.get(text);
  // A copy, since a slice of the paste would keep all of it in memory.
  return known ?? knownRates.set(Buffer.from(text).toString(), parseRate(text)).get(text)!;
}

function parseRate(text: string): number {
  const [, digits = '', unit = ''] = /^(0x\S+|[\d.]+(?:e[+-]?\d+)?) ?\(?([^)]*)/i.exec(text) ?? [];
  const isBytes = unit === '' || unit === 'Bps' || /^bytes/i.test(unit);
  const bits = isBytes ? 8 * float(digits) : parseBandwidth(digits + unit.toLowerCase().replace('/sec', '/s'));
  const advertised = asAdvertised(bits ?? NaN);
  return advertised < Infinity ? advertised : reject();
}

/** YANG writes floats in hexadecimal, as in "0x1.2a05f2p+30" (RFC 8294 section 3). */
function float(text: string): number {
  const [, whole, fraction = '', exponent = '0'] = /^0x([01])\.?([\da-f]*)(?:p\+?(\d+))?$/i.exec(text) ?? [];
  return whole ? parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length) : Number(text);
}

const FLAG_WORDS: [RegExp, string][] = [
  [/-(?:bit|flag)|none|v4|(?<!-)php|[\w-]+:(?=[a-z])/gi, ''],
  [/no-php|np/gi, 'P'],
  [/node/gi, 'N'],
  [/explicit-null/gi, 'E'],
  [/readvertised/gi, 'R'],
  [/value|vi/gi, 'V'],
  [/local|lo/gi, 'L'],
  [/v6/gi, 'F'],
];

/**
 * A byte of flags from "0x30", "F:0 B:1", "[L V]", "--VL--", "v4BVL", "NP-bit" or "NODE PHP". `letters` names its bits,
 * from the highest.
 */
export function flags(text: string, letters: string): number {
  const byte = /^0x[\da-f]+/i.exec(text)?.[0];
  if (byte) return unsigned(byte, 8);
  const set = /:[01]/.test(text)
    ? text.replace(/\w+:0/g, '')
    : FLAG_WORDS.reduce((rest, [words, letter]) => rest.replace(words, letter), text);
  return [...set.toUpperCase()].reduce((bits, letter) => {
    const position = letter === '-' ? -1 : letters.indexOf(letter);
    return position < 0 ? bits : bits | (0x80 >> position);
  }, 0);
}

/** The numbers of a mask's set bits, where bit 0 is the highest one. */
export function bitsFromLeft(hex: string): number[] {
  return [...hex.replace(/^0x/i, '')].flatMap((digit, at) =>
    [0, 1, 2, 3].flatMap((bit) => (parseInt(digit, 16) & (8 >> bit) ? 4 * at + bit : [])),
  );
}

/** RFC 8665 section 8.5: by number or by name. */
export function algorithm(text: string): number {
  const number = /\d+/.exec(text)?.[0];
  if (number) return unsigned(number, 8);
  return /strict|s-?spf/i.test(text) ? 1 : /spf|shortest|regular/i.test(text) ? 0 : reject();
}

export const labelRange = (start: string, size: string): { start: number; size: number } => ({
  start: mplsLabel(start),
  size: unsigned(size, 24) || reject(),
});

export const labelsBetween = (first: string, last: string): { start: number; size: number } =>
  labelRange(first, String(unsigned(last) - unsigned(first) + 1));
