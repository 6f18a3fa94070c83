// The time from opening the page to its first drawing, with software rendering.
import { readFileSync, writeFileSync } from 'node:fs';
import { launchBrowser } from '../test/support/browser.js';
import { startCairn } from './service.js';
import { cached, meshDocument, report } from './support.js';

/** Without positions, so that the automatic layout runs. */
const unplaced = (routers) =>
  cached(`unplaced-${routers}.json`, (path) =>
    writeFileSync(path, readFileSync(meshDocument(routers), 'utf8').replace(/,"position":\{.*?\}/g, '')),
  );

function watchFrames() {
  globalThis.frameTimes = [];
  const note = () => globalThis.frameTimes.push(performance.now()) && requestAnimationFrame(note);
  note();
}

const browser = await launchBrowser();
for (const [routers, aim] of [
  [1000, 2],
  [10_000, 6],
]) {
  const cairn = await startCairn('--load', unplaced(routers));
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  try {
    // A browser that has only just started is still busy with itself.
    await page.waitForTimeout(3000);
    await page.addInitScript(watchFrames);
    await page.goto(cairn.url, { waitUntil: 'commit' });
    // The second frame after a drawing begins only once that drawing is on the screen.
    const drawn = () =>
      document.querySelector('.drawing')?.dataset.nodes > 0 &&
      new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now()))));
    const drawnMs = await (await page.waitForFunction(drawn, null, { timeout: 120_000 })).jsonValue();
    await page.locator('.drawing[data-settled=true]').waitFor({ timeout: 180_000 });
    const times = (await page.evaluate(() => [...globalThis.frameTimes, performance.now()])).filter(
      (ms) => ms >= drawnMs,
    );
    const [settledMs, longestMs] = [times.at(-1), Math.max(...times.map((ms, at) => ms - (times[at - 1] ?? drawnMs)))];
    report(`${routers} routers, first drawing`, `${(drawnMs / 1000).toFixed(1)} s`, {
      met: drawnMs <= 1000 * aim,
      text: `${aim} s`,
    });
    report(
      '  layout done, and the longest frame meanwhile',
      `${(settledMs / 1000).toFixed(1)} s, ${longestMs.toFixed(0)} ms`,
    );
  } finally {
    await page.close();
    await cairn.stop();
  }
}
await browser.close();
