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

function watch() {
  globalThis.longTasks = [];
  new PerformanceObserver((list) => globalThis.longTasks.push(...list.getEntries())).observe({
    entryTypes: ['longtask'],
  });
}

const browser = await launchBrowser();
for (const [routers, aim] of [
  [1000, 2],
  [10_000, 6],
]) {
  const cairn = await startCairn('--load', unplaced(routers));
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  try {
    await page.addInitScript(watch);
    await page.goto(cairn.url, { waitUntil: 'commit' });
    const drawn = () =>
      document.querySelector('.drawing')?.dataset.nodes &&
      new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
    const drawnMs = await (await page.waitForFunction(drawn, null, { timeout: 120_000 })).jsonValue();
    await page.locator('.drawing[data-settled=true]').waitFor({ timeout: 180_000 });
    const [settledMs, longestMs] = await page.evaluate(
      (since) => [
        performance.now(),
        Math.max(
          0,
          ...globalThis.longTasks.filter(({ startTime }) => startTime > since).map(({ duration }) => duration),
        ),
      ],
      drawnMs,
    );
    report(`${routers} routers, first drawing`, `${(drawnMs / 1000).toFixed(1)} s`, {
      met: drawnMs <= 1000 * aim,
      text: `${aim} s`,
    });
    report(
      '  layout done, and the longest task of the page meanwhile',
      `${(settledMs / 1000).toFixed(1)} s, ${longestMs.toFixed(0)} ms`,
    );
  } finally {
    await page.close();
    await cairn.stop();
  }
}
await browser.close();
