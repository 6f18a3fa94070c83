/** Names for the bits of a field. A flag that a protocol lacks has the mask 0. */
export type FlagMasks<Name extends string> = Readonly<Record<Name, number>>;

/** A clear flag is absent. */
export type Flags<Masks> = { -readonly [Name in keyof Masks]?: boolean };

export function readFlags<Name extends string>(bits: number, masks: FlagMasks<Name>): Flags<FlagMasks<Name>> {
  const flags: Flags<FlagMasks<Name>> = {};
  for (const name in masks) if (bits & masks[name]) flags[name] = true;
  return flags;
}

export function flagBits<Name extends string>(flags: NoInfer<Flags<FlagMasks<Name>>>, masks: FlagMasks<Name>): number {
  let bits = 0;
  for (const name in masks) if (flags[name]) bits |= masks[name];
  return bits;
}
