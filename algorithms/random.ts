/** A whole number below the limit. */
export type Random = (limit: number) => number;

/** Xorshift with a fixed seed, so that the same input always gives the same plan. */
export function seededRandom(state = 0x3630): Random {
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}
