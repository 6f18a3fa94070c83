// Debian's Chromium, driven by Playwright, on a page that must stay free of errors and of outside requests.
import { execFileSync } from 'node:child_process';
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
