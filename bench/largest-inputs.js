// The largest valid and wrong requests for an operation, worked out from its OpenAPI description.

const BYTES_PER_VALUE = 16;
const MAX_LIST_ITEMS = 250_000;

export class Inputs {
  /** `known` gives values that a schema cannot, by the end of a field's path: `from`, or `routes[][]`. */
  constructor(openApi, known) {
    this.schemas = openApi.components.schemas;
    this.known = known;
  }

  resolve(schema) {
    return schema.$ref ? this.schemas[schema.$ref.split('/').at(-1)] : schema;
  }

  knownAt(path) {
    const fits = Object.keys(this.known).filter((end) => path.endsWith(`.${end}`));
    return this.known[fits.sort((a, b) => b.length - a.length)[0]];
  }

  /** What is required, and with `share` above 0 every list that is in no other, at that share of its greatest length. */
  valid(reference, path, index = 0, share = 0) {
    const schema = this.resolve(reference);
    const known = this.knownAt(path);
    if (known) return known(index);
    if (schema.anyOf ?? schema.oneOf) return this.valid((schema.anyOf ?? schema.oneOf)[0], path, index, share);
    if (schema.enum ?? schema.const) return schema.enum?.[0] ?? schema.const;
    if (schema.type === 'array') {
      const length = Math.max(schema.minItems ?? 0, Math.floor(share * (schema.maxItems ?? MAX_LIST_ITEMS)));
      return Array.from({ length }, (_, at) => this.valid(schema.items, `${path}[]`, at));
    }
    if (schema.type === 'object') {
      const isWanted = ([name, field]) =>
        schema.required?.includes(name) ||
        (share > 0 && ['array', 'object'].includes(this.resolve(field).type) && this.listsIn(field).length > 0) ||
        this.known[`${path}.${name}`.slice(1)];
      const fields = Object.entries(schema.properties ?? {}).filter(isWanted);
      return Object.fromEntries(
        fields.map(([name, field]) => [name, this.valid(field, `${path}.${name}`, index, share)]),
      );
    }
    return { string: `x${index}`, boolean: false }[schema.type] ?? Math.max(1, schema.minimum ?? 1);
  }

  /** The paths to the lists that are in no other. */
  listsIn(reference, path = []) {
    const { type, properties = {} } = this.resolve(reference);
    if (type === 'array') return [path];
    return Object.entries(properties).flatMap(([name, field]) => this.listsIn(field, [...path, name]));
  }

  largestValid(schema, operationId, maxBytes) {
    for (let share = 1; ; share /= 2) {
      const text = JSON.stringify(this.valid(schema, `.${operationId}`, 0, share));
      if (text.length <= maxBytes) return text;
    }
  }

  /** Bodies that fill the limit with mistakes, each of which is dear to find or to describe in its own way. */
  *largestWrong(schema, maxBytes, validText) {
    const maxValues = maxBytes / BYTES_PER_VALUE - 64;
    const filled = (item, values = 1) => {
      const count = Math.min(
        MAX_LIST_ITEMS,
        Math.floor(Math.min(maxValues / values, (maxBytes - 256) / (item.length + 1))),
      );
      return `[${`${item},`.repeat(count - 1)}${item}]`;
    };
    const lists = this.listsIn(schema);
    const [outer = ['list'], inner = outer] = [lists[0], lists.find((path) => path.length > 1)];
    const at = (path, text) => path.reduceRight((inside, name) => `{"${name}":${inside}}`, text);
    yield ['items of the wrong kind', at(outer, filled(`{"exclude":{"nodes":[${'0,'.repeat(39)}0]}}`, 44))];
    yield ['empty names', at(inner, filled('""'))];
    yield ['one item full of mistakes', at(outer, `[{"affinity":{"includeAny":[${'-1,'.repeat(65_000)}-1]}}]`)];
    yield ['unknown fields', `{${Array.from({ length: 2000 }, (_, index) => `"${'f'.repeat(500)}${index}":0`)}}`];
    yield [
      'one long text',
      Buffer.alloc(maxBytes, 'x')
        .fill('{"from":"', 0, 9)
        .fill('"}', maxBytes - 2),
    ];
    const end = validText.lastIndexOf('}]');
    if (end > 0) yield ['a mistake in the last item', `${validText.slice(0, end)},"x":0${validText.slice(end)}`];
  }

  /** The longest page, and each choice that the query offers. */
  *queries({ parameters = [] }, operationId) {
    const query = parameters.filter((parameter) => parameter.in === 'query');
    const base = Object.fromEntries(
      query.flatMap(({ name, schema, required }) => {
        if (name === 'limit') return [[name, schema.maximum]];
        return required ? [[name, this.valid(schema, `.${operationId}.${name}`)]] : [];
      }),
    );
    yield base;
    for (const value of query.find(({ name }) => name === 'format')?.schema.enum ?? [])
      yield { ...base, format: value };
  }
}
