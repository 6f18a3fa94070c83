// The input of any run follows from the seed and the run's number alone, so a fault can be made again.

const BYTES = [0, 1, 2, 3, 4, 7, 8, 16, 32, 33, 64, 127, 128, 129, 254, 255];
/** Lengths and counts at their edges, sequence numbers at theirs, and the floats NaN, infinity and -1. */
const WORDS = [
  0, 1, 3600, 0xffff, 0xffffff, 0x7fffffff, 0x80000000, 0x80000001, 0xffffffff, 0x7fc00000, 0x7f800000, 0xbf800000,
];
const TEXTS = ['-1', '1e999', '0', 'null', '[]', '{}', '""', '"__proto__"', 'NaN', ';', ',', '\t', '\n', '"'];

function generator(seed, run) {
  let state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(run + 1, 0x85ebca6b);
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % Math.max(bound, 1);
  };
}

export function mutant(seeds, seed, run) {
  const below = generator(seed, run);
  const pick = (list) => list[below(list.length)];
  let bytes = Buffer.from(pick(seeds));
  const splice = (at, removed, inserted) => {
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  };
  const pieceOf = (source, at = below(source.length)) => source.subarray(at, at + 1 + below(64));

  // Most edits keep the length, since a shifted packet seldom gets past its first length check.
  const inPlace = [
    (at) => (bytes[at] ^= 1 << below(8)),
    (at) => (bytes[at] = pick(BYTES)),
    (at) => (bytes[at] = below(256)),
    (at) => (bytes[at] += below(9) - 4),
    (at) => at + 4 <= bytes.length && bytes.writeUInt32BE(pick(WORDS), at - (below(2) ? at % 4 : 0)),
    (at) => bytes.set(pieceOf(pick(seeds)).subarray(0, Math.min(bytes.length - at, 1 + below(16))), at),
  ];
  const resizing = [
    (at) => splice(at, 1 + below(16), Buffer.alloc(0)),
    (at) => splice(at, 0, pieceOf(bytes, at)),
    (at) => splice(at, 0, pieceOf(pick(seeds))),
    (at) => splice(at, below(4), Buffer.from(pick(TEXTS))),
    (at) => splice(at, bytes.length, Buffer.alloc(0)),
  ];
  for (let edits = 1 + below(1 << below(4)); edits > 0; edits--)
    pick(below(5) ? inPlace : resizing)(below(bytes.length));
  return bytes;
}
