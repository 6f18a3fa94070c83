// npm run fuzz -- [--runs N] [--seed N] [--first RUN] [TARGET...]
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { fuzz, nameOf, targetFiles } from './driver.js';

const number = (fallback) => ({ type: 'string', default: fallback });
const { values, positionals } = parseArgs({
  options: { runs: number('1000000'), seed: number('1'), first: number('0') },
  allowPositionals: true,
});
const options = Object.fromEntries(Object.entries(values).map(([name, text]) => [name, Number(text)]));
const waiting = targetFiles().filter((file) => positionals.length === 0 || positionals.includes(nameOf(file)));
if (waiting.length < positionals.length) throw new Error(`the targets are: ${targetFiles().map(nameOf).join(', ')}`);

async function work() {
  for (let file; (file = waiting.shift());) {
    const start = Date.now();
    try {
      const { runs, refused } = await fuzz(file, options);
      console.log(
        `${nameOf(file)}: ${runs} inputs, ${refused} refused, no fault, ${Math.round((Date.now() - start) / 1000)} s`,
      );
    } catch (error) {
      console.error(error);
      process.exitCode = 1;
    }
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));
