/** A list whose items are made and written one at a time. */
export class LazyList<T> {
  constructor(
    readonly items: Iterable<T>,
    readonly convert: (item: T) => unknown = (item) => item,
  ) {}
}

/** The JSON text of a value, in pieces no larger than one item of its `LazyList`s. */
export function* jsonPieces(value: unknown): Iterable<string> {
  let separator = '';
  if (value instanceof LazyList) {
    yield '[';
    for (const item of value.items) {
      yield separator + JSON.stringify(value.convert(item));
      separator = ',';
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    const isList = Array.isArray(value);
    yield isList ? '[' : '{';
    for (const [key, member] of Object.entries(value)) {
      if (member === undefined) continue;
      yield isList ? separator : `${separator}${JSON.stringify(key)}:`;
      yield* jsonPieces(member);
      separator = ',';
    }
    yield isList ? ']' : '}';
  } else {
    yield JSON.stringify(value);
  }
}
