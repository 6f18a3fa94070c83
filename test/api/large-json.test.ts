// Parsing in slices must agree with JSON.parse and with zod, on right and on broken text.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { checkJson, openJson } from '../../src/base/large-json.js';

const schema = z.strictObject({
  a: z.array(z.unknown()).optional(),
  b: z.array(z.unknown()),
  c: z.unknown().optional(),
});
const read = async (text, against = schema) =>
  checkJson(against, await openJson(Buffer.from(text), 1 << 24, 'invalid-request'));
const outcome = async (run) => {
  try {
    return await run();
  } catch {
    return 'refused';
  }
};

test('text with one character changed reads as JSON.parse reads it', async () => {
  // Long items put the cuts between slices close to the change.
  const item = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('\\"],[{é', 'LONG'));
  const list = fc.array(item, { maxLength: 5 });
  const change = fc.tuple(fc.nat(), fc.constantFrom(...',[]{}"\\ :', ''), fc.nat(1));
  const property = fc.asyncProperty(list, list, item, change, async (a, b, c, [place, sign, removed]) => {
    const whole = JSON.stringify({ a, c, b }).replaceAll('__proto__', 'p');
    const at = place % whole.length;
    const text = (whole.slice(0, at) + sign + whole.slice(at + removed)).replaceAll('LONG', 'x'.repeat(33_000));
    expect(await outcome(() => read(text))).toEqual(await outcome(() => schema.parse(JSON.parse(text))));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('a comma too many is refused where the list is cut', async () => {
  await expect(read(`{"b":["${'x'.repeat(40_000)}",]}`)).rejects.toThrow('not valid JSON');
});

test('a long list inside an object is read in slices too', async () => {
  const nested = z.strictObject({
    outer: z.strictObject({ list: z.array(z.int()), word: z.string().optional() }).optional(),
  });
  const list = Array.from({ length: 70_000 }, (_, index) => index);
  expect((await read(JSON.stringify({ outer: { list } }), nested)).outer.list.join()).toBe(list.join());
  await expect(read('{"outer":{"list":[1,"2"]}}', nested)).rejects.toThrow('outer.list[1]: expected number');
  await expect(read(JSON.stringify({ outer: { word: list } }), nested)).rejects.toThrow('where none is expected');
});

test('lengths, defaults and refinements of the whole still hold', async () => {
  const list = z.array(z.strictObject({ n: z.int().default(1) })).max(2);
  const strict = z.strictObject({ list }).refine(({ list }) => list[0].n < 5, 'too much');
  expect(await read('{"list":[{},{"n":2}]}', strict)).toEqual({ list: [{ n: 1 }, { n: 2 }] });
  await expect(read('{"list":[{},{},{}]}', strict)).rejects.toThrow(/^list: .*2/);
  await expect(read('{"list":[{"n":5}]}', strict)).rejects.toThrow('too much');
  await expect(read('{"lists":[1]}', strict)).rejects.toThrow('did you mean "list"');
});
