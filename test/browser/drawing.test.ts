import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { expectAccessible, launchBrowser, mapIsDrawn, openPage, pixelsOf } from '../support/browser.js';
import { scratchFile, serve, until } from '../support/cairn.js';

const HOTTEST = [0x7d, 0x10, 0x43];
const COOLEST = [0x8f, 0xc1, 0xe3];
const [SITES, ROUTERS_PER_SITE] = [12, 12];

/** A ring of sites, each a star around its first router. */
function ringOfStars() {
  const nameOf = (site, router) => `the-long-name-of-city-${String.fromCharCode(97 + site)}-${router}`;
  const nodes = [];
  const links = [];
  const join = (from, to, maxBandwidth, load) => {
    const figures = { igpMetric: 1, maxBandwidth, utilizedBandwidth: load * maxBandwidth };
    links.push({ from, to, ...figures }, { from: to, to: from, ...figures });
  };
  for (let site = 0; site < SITES; site++) {
    for (let router = 0; router < ROUTERS_PER_SITE; router++) {
      const id = nameOf(site, router);
      nodes.push({ id, name: id, site: site < SITES / 2 ? 'east' : 'west' });
      if (router > 0) join(nameOf(site, 0), id, 1e9, 0.1);
    }
    join(nameOf(site, 0), nameOf((site + 1) % SITES, 0), 1e11, site === 0 ? 0.95 : 0.1);
  }
  return { nodes, links };
}

/** Notes what the browser is asked to write on the labels' canvas. */
function recordLabels() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  const { set, get } = Object.getOwnPropertyDescriptor(HTMLCanvasElement.prototype, 'width');
  Object.defineProperty(HTMLCanvasElement.prototype, 'width', {
    get,
    set(value) {
      this.written = [];
      set.call(this, value);
    },
  });
  CanvasRenderingContext2D.prototype.fillText = function (text, left, y) {
    this.canvas.written?.push({ text, left, right: left + this.measureText(text).width, top: y - 6, bottom: y + 6 });
    fillText.call(this, text, left, y);
  };
}

let browser, page, cairn;
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const labels = () => page.locator('.labels > canvas').evaluate(({ written }) => written);
const texts = async () => (await labels()).map(({ text }) => text);
const drawnNodes = () => page.locator('.drawing').evaluate(({ dataset }) => Number(dataset.nodes));

async function open(options) {
  await page?.context().close();
  page = await openPage(browser, cairn.url, { beforeLoad: recordLabels, ...options });
  await mapIsDrawn(page);
}

async function expectReadable() {
  const [all, { width, height }] = [await labels(), await page.locator('.drawing').boundingBox()];
  expect(all.length).toBeGreaterThan(5);
  expect(all.filter(({ left, right, top, bottom }) => left < 0 || top < 0 || right > width || bottom > height)).toEqual(
    [],
  );
  const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(all.filter((label) => all.some((other) => overlap(label, other)))).toEqual([]);
}

beforeAll(async () => {
  cairn = await serve(['--load', scratchFile('stars.json', JSON.stringify(ringOfStars()))]);
  browser = await launchBrowser();
  await open();
}, 120_000);
afterAll(() => browser.close());
afterEach(() => expect(page.faults).toEqual([]));

test('hubs are named first, no label is clipped or overprinted, and a visit to a table loses none', async () => {
  await expectReadable();
  const before = await texts();
  expect(before.filter((text) => text.endsWith('-0')).length).toBeGreaterThanOrEqual(SITES - 1);
  await press('Routers');
  await page.locator('.sheet tbody button').first().click();
  await press('Map');
  await press('Fit');
  await until(async () => (await texts()).length >= before.length - 3);
});

test('every hop of a path is named', async () => {
  const request = { from: 'the-long-name-of-city-a-5', to: 'the-long-name-of-city-g-7' };
  const [{ nodes }] = (await cairn.post('/v1/paths', request)).paths;
  await press('Path');
  await page.evaluate((json) => (location.hash = `path=${json}`), JSON.stringify(request));
  await until(async () => (await texts()).length === nodes.length);
  expect((await texts()).sort()).toEqual(nodes.toSorted());
  await expectReadable();
  await press('Clear');
});

test('the load filter leaves the hot link, and the buttons zoom', async () => {
  await until(async () => (await texts()).some((text) => text.includes('city-c')) && (await texts()).length > SITES);
  const cool = await pixelsOf(page, COOLEST);
  await page.getByLabel('Show loads').selectOption('From 85 %');
  // The edges of letters have every colour.
  await until(async () => (await pixelsOf(page, COOLEST)) < cool / 2);
  const hot = await pixelsOf(page, HOTTEST);
  expect(hot).toBeGreaterThan(20);
  await press('Zoom out');
  await until(async () => (await pixelsOf(page, HOTTEST)) < 0.9 * hot);
  await press('Fit');
});

test('sites fold by name or by the inventory, keep their fullest link, and open on a click', async () => {
  await page.getByLabel('Fold sites').selectOption('By inventory');
  await until(async () => (await texts()).sort().join() === 'east (72),west (72)');
  await page.getByLabel('Fold sites').selectOption('By name');
  await until(async () => (await drawnNodes()) === SITES);
  expect(await pixelsOf(page, HOTTEST)).toBeGreaterThan(20);

  await page.waitForTimeout(500);
  const [{ left, right, top, bottom, text }] = await labels();
  const { x, y } = await page.locator('.drawing').boundingBox();
  // A label stands on one of the four sides of its node.
  const [middleX, middleY] = [(left + right) / 2, (top + bottom) / 2];
  for (const [across, down] of [
    [left - 14, middleY],
    [right + 14, middleY],
    [middleX, bottom + 14],
    [middleX, top - 14],
  ]) {
    await page.mouse.move(x + across, y + down, { steps: 2 });
    await page.waitForTimeout(700);
    if (await page.getByRole('tooltip').getByText('12 routers').count()) break;
  }
  expect(await page.getByRole('tooltip').innerText()).toContain(text.replace(' (12)', ''));
  await page.mouse.down();
  await page.mouse.up();
  await until(async () => (await drawnNodes()) === SITES + ROUTERS_PER_SITE - 1);

  await page.getByLabel('Site pattern').fill('(');
  await page.keyboard.press('Enter');
  await page.getByText('Invalid regular expression').waitFor();
});

test('a phone has the whole width for the map, and nothing sticks out', async () => {
  await open({ viewport: { width: 390, height: 844 }, hasTouch: true, colorScheme: 'dark' });
  expect((await page.locator('.drawing').boundingBox()).width).toBe(390);
  await expectReadable();
  for (const name of ['Overview', 'Trace', 'Simulate', 'Links']) {
    await press(name);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  }
  await expectAccessible(page);
});

test('a trace names where the traffic ends', async () => {
  await press('Trace');
  await page.getByLabel('From', { exact: true }).fill('the-long-name-of-city-a-5');
  await page.getByLabel('To', { exact: true }).fill('the-long-name-of-city-g-7');
  await press('Follow the traffic');
  await page.getByText('2 branches').waitFor();
  await page.getByText('100 % is delivered at').waitFor();
});

test('a link is drawn wider, the greater its capacity', async () => {
  async function pixelsOfCoolLink(cool, hot) {
    const wire = (from, to, maxBandwidth, load) =>
      [
        [from, to],
        [to, from],
      ].map(([from, to]) => ({ from, to, maxBandwidth, utilizedBandwidth: load * maxBandwidth }));
    const nodes = [...'abc'].map((id, at) => ({ id, position: { latitude: 50 + (at % 2), longitude: 5 * at } }));
    const links = [...wire('a', 'b', cool, 0.1), ...wire('b', 'c', hot, 0.95)];
    cairn = await serve(['--load', scratchFile('line.json', JSON.stringify({ nodes, links }))]);
    await open();
    return until(() => pixelsOf(page, COOLEST));
  }
  expect(await pixelsOfCoolLink(1e11, 1e9)).toBeGreaterThan(2 * (await pixelsOfCoolLink(1e9, 1e11)));
});
