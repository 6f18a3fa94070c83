// Debian's Chromium, driven by Playwright, on a page that must stay free of errors and of outside requests.
import { deepEqual } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import axe from 'axe-core';
import { chromium } from 'playwright-core';

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

export function launchBrowser() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath, args: [...QUIET, ...SOFTWARE_WEBGL] });
}

/** `page.faults` collects console errors, exceptions and requests to any other origin, which are also stopped. */
export async function openPage(browser, url, { beforeLoad, ...options } = {}) {
  const page = await (await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options })).newPage();
  // Software rendering is slow on a machine that runs other tests too.
  page.setDefaultTimeout(60_000);
  page.faults = [];
  page.on('console', (message) => message.type() === 'error' && page.faults.push(message.text()));
  page.on('pageerror', (error) => page.faults.push(error.message));
  await page.route(
    (target) => target.origin !== new URL(url).origin,
    (route) => (page.faults.push(`outside request: ${route.request().url()}`), route.abort()),
  );
  if (beforeLoad) await page.addInitScript(beforeLoad);
  await page.goto(url);
  return page;
}

export const mapIsDrawn = (page) => page.locator('.drawing[data-settled=true]').waitFor();

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
}

/** How many pixels of the drawing, as the screen shows it, are about this colour. */
export async function pixelsOf(page, color) {
  const png = await page.screenshot({ clip: await page.locator('.drawing').boundingBox() });
  return page.evaluate(
    async ([base64, wanted]) => {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      const image = await globalThis.createImageBitmap(new Blob([bytes]));
      const context = new globalThis.OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (wanted.every((value, channel) => Math.abs(data[at + channel] - value) < 10)) count++;
      return count;
    },
    [png.toString('base64'), color],
  );
}
