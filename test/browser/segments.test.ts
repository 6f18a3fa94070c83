import { afterAll, beforeAll, expect, test } from 'vitest';
import { srDocument } from '../segments/support.js';
import { launchBrowser, mapIsDrawn, openPage } from '../support/browser.js';
import { scratchFile, serve, until } from '../support/cairn.js';

const definitions = [{ algorithm: 128, metricType: 'igp', priority: 1, excludeAny: [3] }];
const document = srDocument('ab ac bd cd be df ef', {
  routers: (id) => id !== 'e' && { segmentRouting: { algorithms: [0, 128], definitions } },
  links: (id) => id === 'cd' && { adminGroups: [3] },
});
let browser, page;
const picture = () => page.locator('.drawing').screenshot({ mask: [page.locator('.legend')] });

beforeAll(async () => {
  const cairn = await serve(['--load', scratchFile('planes.json', JSON.stringify(document))]);
  browser = await launchBrowser();
  page = await openPage(browser, cairn.url);
  await mapIsDrawn(page);
});
afterAll(() => browser.close());

test("the map draws one algorithm's graph, and all of a list's branches with their shares", async () => {
  const plain = await picture();
  await page.getByLabel('Algorithm').first().selectOption('128');
  await page.getByText('left out').waitFor();
  await until(async () => !plain.equals(await picture()));

  await page.evaluate(() => (location.hash = `path=${JSON.stringify({ from: 'a', to: 'f', ecmp: true })}`));
  await page.getByText('All branches').waitFor();
  const rows = await page.locator('.path tbody tr').allInnerTexts();
  expect(rows.map((row) => row.split('\t').slice(0, 2).join(' ')).sort()).toEqual([
    ...['a → b 50 %', 'a → c 50 %', 'b → d 25 %', 'b → e 25 %'],
    ...['c → d 50 %', 'd → f 75 %', 'e → f 25 %'],
  ]);
  expect(page.faults).toEqual([]);
});
