// The Application Identifier Bit Mask (RFC 9479 section 4.1).
import { MalformedError, type Reader } from '../../../wire/reader.js';
import type { ApplicationMask } from './model.js';

const MAX_MASK_BYTES = 8;
const STANDARD_APPLICATIONS = ['rsvp-te', 'sr-policy', 'lfa', 'flex-algo'];

function bitsOf(mask: Uint8Array): number[] {
  return Array.from({ length: 8 * mask.length }, (_, bit) => bit).filter(
    (bit) => mask[bit >> 3]! & (0x80 >> (bit % 8)),
  );
}

export function readApplicationMask(value: Reader): ApplicationMask {
  const first = value.u8();
  const [standardBytes, userBytes] = [first & 0x7f, value.u8() & 0x7f];
  if (Math.max(standardBytes, userBytes) > MAX_MASK_BYTES)
    throw new MalformedError('an application mask of over 8 bytes');
  const applications = [
    ...bitsOf(value.take(standardBytes)).map((bit) => STANDARD_APPLICATIONS[bit] ?? `standard-${bit}`),
    ...bitsOf(value.take(userBytes)).map((bit) => `user-${bit}`),
  ];
  if (applications.length === 0 && standardBytes + userBytes > 0) throw new MalformedError('a mask for no application');
  return { applications, legacy: first >= 0x80 };
}
