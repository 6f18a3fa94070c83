import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { expectAccessible, launchBrowser, mapIsDrawn, openPage } from '../support/browser.js';
import { fixture, scratchFile, serve, until } from '../support/cairn.js';

const SIX = ['--load', fixture('captures/six-all.pcapng')];
let browser, page;

beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());
afterEach(() => expect(page.faults).toEqual([]));

async function open(url, options) {
  await page?.context().close();
  page = await openPage(browser, url, options);
}
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const sees = (text) => page.getByText(text).first().waitFor();
const picture = () => page.locator('.drawing').screenshot({ mask: [page.locator('.legend')] });

async function findPath(fields) {
  await press('Path');
  await press('Clear');
  for (const [label, value] of Object.entries(fields)) {
    const field = page.getByLabel(new RegExp(`^${label}`)).first();
    await ((await field.evaluate(({ tagName }) => tagName)) === 'SELECT'
      ? field.selectOption(value)
      : field.fill(value));
  }
  await press('Find path');
}

describe('on the six-router capture', () => {
  let cairn;
  beforeAll(async () => {
    cairn = await serve(SIX);
    await open(cairn.url);
    await mapIsDrawn(page);
  });

  test('every node and link is drawn, and another measure recolours them', async () => {
    expect(await page.locator('.drawing').evaluate(({ dataset }) => [dataset.nodes, dataset.links])).toEqual([
      '7',
      '20',
    ]);
    const before = await picture();
    await page.getByLabel('Colour by').selectOption('Delay');
    expect(await page.getByLabel('Legend').innerText()).toMatch(/≥ \d+ ms/);
    await until(async () => !before.equals(await picture()));
    await expectAccessible(page);
  });

  test('two clicks give a path; a dragged router stays where it was put', async () => {
    // The remembered layout is in the graph's own units; the camera fits its longer side, less the padding.
    const placeOf = (id) =>
      page.evaluate((wanted) => {
        const points = new Map(JSON.parse(localStorage.getItem('cairn.layout')));
        const box = document.querySelector('.drawing').getBoundingClientRect();
        const extent = (axis) =>
          [Math.min, Math.max].map((pick) => pick(...[...points.values()].map((point) => point[axis])));
        const [[left, right], [bottom, top]] = [extent('x'), extent('y')];
        const scale =
          Math.min(box.width / (right - left), box.height / (top - bottom)) *
          (1 - 128 / Math.min(box.width, box.height));
        const { x, y } = points.get(wanted);
        return [
          box.x + box.width / 2 + scale * (x - (left + right) / 2),
          box.y + box.height / 2 - scale * (y - (top + bottom) / 2),
          x,
        ];
      }, id);
    for (const [id, end] of [
      ['10.255.0.2', 'From'],
      ['10.255.0.4', 'To'],
    ]) {
      await page.mouse.click(...(await placeOf(id)).slice(0, 2));
      await until(async () => (await page.getByLabel(end, { exact: true }).inputValue()) === `r${id.at(-1)}`);
      await page.waitForTimeout(400);
    }
    await sees('1 hop · TE 30');

    const [x, y, before] = await placeOf('10.255.0.4');
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 60, y + 10, { steps: 6 });
    await page.mouse.up();
    await page.reload();
    await mapIsDrawn(page);
    expect((await placeOf('10.255.0.4'))[2]).toBeGreaterThan(before);
  });

  test('a pair, with its hops and segments, lives in the URL', async () => {
    await findPath({ From: 'r1', To: 'r6', Disjoint: 'node' });
    await sees('node-disjoint');
    await page.reload();
    await sees('node-disjoint');
    expect(await page.locator('.path').allInnerTexts()).toEqual([
      expect.stringMatching(/TE 20[^]*10\.0\.3\.6[^]*16006/),
      expect.stringContaining('TE 47'),
    ]);
    await page.getByText('As curl').click();
    await sees(`--json '{"from":"r1","to":"r6","disjoint":"node"}'`);
    await expectAccessible(page);
  });

  test('with no path, the blocking links are named and a relaxation is one click', async () => {
    await findPath({ From: 'r1', To: 'r6', Bandwidth: '40G' });
    await sees('Blocking links');
    await press('at most 10 Gbit/s fits');
    await sees('Proved optimal');
    expect(await page.getByLabel('Bandwidth').first().inputValue()).toBe('10G');
  });

  test('an LSP is booked, shown on its link, and deleted', async () => {
    await findPath({ From: 'r1', To: 'r6', Bandwidth: '1G' });
    await page.getByLabel('LSP name').fill('video');
    await press('Book as LSP');
    await sees('video');
    await page.getByLabel('Search').fill('10.0.2.1');
    await page.keyboard.press('Enter');
    await sees('1 LSP on this link');
    await sees('ospfv2 te');
    expect(await page.locator('.bars li').count()).toBe(8);
    await press('Dark');
    await expectAccessible(page);
    await page.getByRole('button', { name: /video/ }).click();
    await press('Delete');
    await press('Really delete');
    await sees('No LSPs yet');
    expect((await cairn.get('/v1/lsps')).items).toEqual([]);
  });

  test('a dropped capture is shown, and the live database is not touched', async () => {
    await page.getByLabel('Open file').setInputFiles(fixture('captures/areas-r1.pcap'));
    await sees('5 routers, 12 links');
    expect((await cairn.get('/v1/topology')).nodes).toHaveLength(7);
    await press('Back to live');
    await sees('6 routers, 17 links');
  });
});

test("a large network's plain links are drawn, and can be clicked", async () => {
  const nodes = [
    { id: 'a', position: { latitude: 0, longitude: -30 } },
    { id: 'b', position: { latitude: 0, longitude: -20 } },
  ];
  const links = Array.from({ length: 3001 }, (_, at) => ({ id: `l${at}`, from: 'a', to: 'b', teMetric: 4242 }));
  await open((await serve(['--load', scratchFile('parallel.json', JSON.stringify({ nodes, links }))])).url);
  await mapIsDrawn(page);
  const middle = (canvas) => [
    ...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2 - 1, 1, 3).data,
  ];
  expect(Math.max(...(await page.locator('.map > canvas').evaluate(middle)))).toBeGreaterThan(0);
  await page.locator('.drawing').click();
  await sees(/4,?242/);
});

test('demands are placed, a failure is simulated, and a capture is stepped through', async () => {
  const cairn = await serve(['--load', fixture('captures/six-failure.pcap')]);
  await cairn.post('/v1/lsps', { name: 'video', from: '10.255.0.2', to: '10.255.0.6', bandwidth: '1G' });
  await open(cairn.url);
  await press('Optimise');
  await page
    .getByLabel('Demands')
    .setInputFiles(scratchFile('matrix.csv', 'from;to;bandwidth\n10.255.0.1;10.255.0.4;2G\n'));
  await sees('1 row of matrix.csv');
  await press('Place demands');
  await sees('1 demand');
  await sees('Reserved, after');
  await expectAccessible(page);

  await press('Simulate');
  await press('Try every failure');
  await sees('Single points of failure');
  await page.getByLabel('Links', { exact: true }).fill('10.0.6.4');
  await press('Run');
  await sees('0 moved, 1 lost (1 Gbit/s)');
  await sees('Simulated, after');
  await expectAccessible(page);

  await press('Estimate');
  await sees('Links that fit worst');
  await page.getByRole('region', { name: 'Demands', exact: true }).getByRole('button', { name: /^All/ }).click();
  await sees('Export CSV');
  await expectAccessible(page);
  await press('Map');

  await press('History');
  await page.getByLabel('Time').fill('1');
  await sees('not the live network');
  while (!(await page.getByText('6 routers, 17 links').count())) {
    await Promise.all([page.waitForResponse(/history\/diff/), press('Later')]);
  }
  await page.getByLabel('Search').fill('10.0.4.1');
  await page.keyboard.press('Enter');
  await sees('Delay: 1 ms to 7 ms');
  await expectAccessible(page);
});

test('from an empty database, a link fails live, and the page reconnects', async () => {
  const capture = readFileSync(fixture('captures/six-failure.pcap'));
  const cairn = await serve(['--load', '-']);
  await open(cairn.url);
  await sees('The TE database is empty');
  let sent = 0;
  const sendMore = (bytes) => cairn.child.stdin.write(capture.subarray(sent, (sent += bytes)));
  const usable = async () => (await cairn.get('/v1/topology')).links.length;
  await until(async () => (await usable()) === 20 || !sendMore(200), { intervalMs: 150 });
  await sees('6 routers, 17 links');
  await press('Activity');
  sendMore(capture.length);
  await sees('10.255.0.2 → 10.255.0.6 is down');
  await sees('6 routers, 12 links');
  expect(page.faults).toEqual([]);

  await cairn.stop();
  await sees('The connection to Cairn is lost');
  await serve(['--demo', '--listen', new URL(cairn.url).host]);
  await sees('32 routers');
  await mapIsDrawn(page);
  // The browser itself reports each attempt on the closed port.
  page.faults = page.faults.filter((fault) => !/net::ERR_(CONNECTION|INCOMPLETE|EMPTY)/.test(fault));
});

test('signed in and without WebGL, the tables and the form work, and hostile names stay text', async () => {
  const [MARKUP, FORMULA, TOKEN] = ['<img src=x onerror=alert(1)>', '=1+1', 'a-token-of-some-length'];
  const config = {
    access: { tokens: [{ name: 'a', token: TOKEN, role: 'read' }] },
    inventory: { routers: { r1: { name: MARKUP }, r6: { name: FORMULA } } },
  };
  const cairn = await serve([...SIX, '--config', scratchFile('cairn.yaml', JSON.stringify(config))]);
  await open(cairn.url, { beforeLoad: () => (HTMLCanvasElement.prototype.getContext = () => null) });
  await page.getByLabel('Token').fill(TOKEN);
  await press('Sign in');
  await sees('no WebGL');
  expect(page.faults.splice(0)).toEqual([expect.stringContaining('401')]);

  await findPath({ From: MARKUP, To: FORMULA });
  await sees(`From ${MARKUP}`);
  await press('Links');
  await page.getByLabel('Filter links').fill('=1+1');
  await press('TE');
  await sees('6 links');
  expect(await page.locator('img').count()).toBe(1);
  await expectAccessible(page);
  const [download] = await Promise.all([page.waitForEvent('download'), press('Export CSV')]);
  expect(readFileSync(await download.path(), 'utf8').split('\r\n')[1]).toMatch(
    /^"r2","'=1\+1","10\.0\.3\.2","up",10,10,/,
  );
});
