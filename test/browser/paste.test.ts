import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser, mapIsDrawn, openPage } from '../support/browser.js';
import { fixture, serve } from '../support/cairn.js';

const output = (name) => readFileSync(fixture(`show/frr-8/${name}.txt`), 'utf8');

test('router output is pasted into an empty map, completed as the warning says, and has paths', async () => {
  const [browser, cairn] = await Promise.all([launchBrowser(), serve([])]);
  onTestFinished(() => browser.close());
  const page = await openPage(browser, cairn.url);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const sees = (text) => page.getByText(text).first().waitFor();

  await page.getByLabel('Run one group').selectOption('FRR');
  await sees('show ip ospf database opaque-area');
  await page.evaluate(axe.source);
  expect(
    (await page.evaluate(() => globalThis.axe.run())).violations.filter(({ impact }) =>
      /serious|critical/.test(impact),
    ),
  ).toEqual([]);

  const box = page.getByLabel('Router output');
  await box.fill(`${output('ospf-router')}${output('ospf-network')}  <img src=x> what is this\n`);
  await press('Show the network');
  await sees('Read as FRR OSPF database: 3 router LSAs, 1 network LSA.');
  await sees('router LSAs but no TE');
  await sees('"<img src=x> what is this"');

  await press('Paste');
  await box.fill((await box.inputValue()) + output('ospf-opaque'));
  await press('Show the network');
  await sees('7 TE LSAs');
  await mapIsDrawn(page);
  await page.getByLabel(/^From/).fill('10.255.0.1');
  await page.getByLabel(/^To/).first().fill('10.255.0.2');
  await page
    .getByLabel(/^Bandwidth/)
    .first()
    .fill('5G');
  const answered = page.waitForResponse(/previews\/paths/);
  await press('Find path');
  expect((await (await answered).json()).paths[0].metrics).toMatchObject({ te: 25, igp: 20 });
  await sees('10.0.2.2');
  expect(await page.getByText('Book as LSP').count()).toBe(0);

  expect((await cairn.get('/v1/topology')).nodes).toEqual([]);
  expect(page.faults).toEqual([]);
});
