// A file that is no capture: a topology document, or something that deserves a better message than "not JSON".
import { CairnError } from '../../base/errors.js';
import { type OpenedInput, tooLarge } from './input.js';

const unpack = (kind: string): string => `${kind} file; unpack it first, since only gzip is read directly`;
const convert = (kind: string): string => `${kind} capture; convert it with "editcap -F pcapng IN OUT"`;

const OTHER_FORMATS: [magic: string, description: string][] = [
  ['PK\x03\x04', unpack('a zip')],
  ['BZh', unpack('a bzip2')],
  ['\xfd7zXZ', unpack('an xz')],
  ['\x28\xb5\x2f\xfd', unpack('a zstd')],
  ['\x04\x22\x4d\x18', unpack('an lz4')],
  ['\x1f\x8b', 'gzipped twice; unpack it once'],
  ['snoop\0', convert('a snoop')],
  ['GMBU', convert('a Network Monitor')],
  ['XCP\0', convert('a NetXray')],
];

/** Byte-order marks, white space and the zero bytes of UTF-16 may come before the brace. */
const BEFORE_THE_BRACE = new Set([0x00, 0x09, 0x0a, 0x0d, 0x20, 0xbb, 0xbf, 0xef, 0xfe, 0xff]);

export async function readDocument({ head, chunks }: OpenedInput, name: string, limit: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    const problem = total === 0 ? whyNoDocument(head) : undefined;
    if (problem) throw new CairnError('invalid-file', `${name} is ${problem}`);
    total += chunk.length;
    if (total > limit) throw tooLarge(name, 'the topology document', limit);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

function whyNoDocument(head: Uint8Array): string | undefined {
  if (head.length === 0) return 'empty';
  const first = head.find((byte) => !BEFORE_THE_BRACE.has(byte));
  const isBlankSoFar = first === undefined && head.some((byte) => byte !== 0);
  if (first === '{'.charCodeAt(0) || isBlankSoFar) return undefined;
  const start = String.fromCharCode(...head.subarray(0, 8));
  const known = OTHER_FORMATS.find(([magic]) => start.startsWith(magic));
  return (
    known?.[1] ?? 'neither a capture (pcap or pcapng) nor a topology document (a JSON object with nodes and links)'
  );
}
