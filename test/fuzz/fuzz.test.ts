import { expect, test } from 'vitest';
import { scratchFile } from '../support/cairn.js';
import { fuzz, nameOf, targetFiles } from './driver.js';

const seed = Number(process.env.SEED ?? 3630);

test.each(targetFiles().map((file) => [nameOf(file), file]))('%s survives mutated input', async (_, file) => {
  const { runs, refused } = await fuzz(file, { runs: 1000, seed });
  // Were every input refused at the door, the deep code would go untried.
  expect(refused).toBeLessThan(0.98 * runs);
});

test.each([
  ['crash', 'null.length', 'Cannot read'],
  ['hang', 'for (;;);', 'it hangs'],
  ['leak', 'for (const kept = []; ; ) kept.push(new Array(1e6).fill(1.5));', 'memory limit'],
])('the driver notices a %s', async (name, fault, message) => {
  const target = scratchFile(
    `${name}.ts`,
    `export default { seeds: () => [Buffer.alloc(4)], run(bytes) { if (bytes[0]) { ${fault} } } };`,
  );
  await expect(fuzz(target, { runs: 100, seed, hangMs: name === 'hang' ? 300 : undefined })).rejects.toThrow(message);
});
