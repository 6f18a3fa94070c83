import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { expectAccessible, launchBrowser, mapIsDrawn, openPage, pixelsOf } from '../support/browser.js';
import { fixture, serve, until } from '../support/cairn.js';

const DRAINED = [0x8b, 0x4f, 0xd0];
const FAILED = [0xc4, 0x16, 0x1c];
const FIRST_PATH = [0x1f, 0x83, 0xc7];
let browser, page;

beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());
afterEach(() => expect(page.faults).toEqual([]));

const press = (name) => page.getByRole('button', { name, exact: true }).click();
const sees = (text) => page.getByText(text).first().waitFor();
const shows = (color) => until(async () => (await pixelsOf(page, color)) > 30, { timeoutMs: 30_000 });

describe('on the demo', () => {
  let cairn;
  beforeAll(async () => {
    cairn = await serve(['--demo']);
    page = await openPage(browser, cairn.url);
    await mapIsDrawn(page);
  });
  afterAll(() => cairn.stop());

  test('fields take units and colour names, and a booking shows in the overview, the table and the details', async () => {
    await page.getByLabel('From', { exact: true }).fill('Lisbon');
    await page.getByLabel('To', { exact: true }).fill('Bilbao');
    await page.getByLabel('Bandwidth').first().fill('8G');
    await page.getByLabel('Max delay').fill('20 ms');
    await page.getByText('More constraints').click();
    await page.getByLabel('Max hops').fill('1');
    await page.getByLabel('Priority').selectOption('0');
    await press('Find path');
    await page.getByLabel('LSP name').fill('video');
    await press('Book as LSP');
    await sees('8 Gbit/s');
    expect((await cairn.get('/v1/lsps/video')).request.bounds).toEqual({ delayUs: 20_000, hops: 1 });

    await press('Overview');
    const row = page.getByRole('table', { name: 'Fullest links' }).getByRole('row', { name: /^Lisbon → Bilbao/ });
    expect(await row.innerText()).toMatch(/\t(8\d|9\d|1\d\d) %$/);
    await expectAccessible(page);
    await row.getByRole('button').click();
    const { adminGroups } = await cairn.get('/v1/links/Lisbon-Bilbao');
    const { name } = (await cairn.get('/v1/admin-groups')).items.find(({ bit }) => bit === adminGroups[0]);
    const facts = await page.locator('.panel .facts').first().innerText();
    expect(facts).toContain('Booked\n8 Gbit/s\nFree to book\n0 bit/s');
    expect(facts).toContain(`Admin groups\n${name}`);
    await press('Links');
    await page.getByLabel('Filter links').fill('Lisbon Bilbao');
    expect(await page.locator('.sheet tbody').innerText()).toContain('\t8 Gbit/s\t');
  });

  test('an LSP is found in its table, edited and reoptimised, and its history tells', async () => {
    await press('LSP table');
    await sees('Max delay 20 ms; Max hops 1');
    await press('video');
    await press('Edit');
    expect(await page.getByLabel('Bandwidth').first().inputValue()).toBe('8G');
    await page.getByLabel('Bandwidth').first().fill('1.5G');
    await page.getByLabel('Max delay').fill('');
    await page.getByText('More constraints').click();
    await page.getByLabel('Max hops').fill('');
    await press('Save');
    await sees('1.5 Gbit/s');
    const { bandwidth, request } = await cairn.get('/v1/lsps/video');
    expect([bandwidth, request.bounds]).toEqual([1.5e9, undefined]);
    await press('Reoptimise');
    await sees(/Nothing moved|1 LSP moved/);
    await page.getByText('Its history').click();
    await sees('changed: up, 1.5 Gbit/s');
    await sees('created: up, 8 Gbit/s');
    await expectAccessible(page);
    await press('Map');
  });

  test('a simulation marks what is drained or failed, and draws the new path', async () => {
    const [first] = (await cairn.get('/v1/lsps/video')).paths[0].links;
    await press('Simulate');
    expect(await pixelsOf(page, DRAINED)).toBe(0);
    await page.getByLabel('Change').selectOption('Drain');
    await page.getByLabel('Links', { exact: true }).fill(`${first}, London-Paris`);
    await press('Run');
    await sees('1 moved, 0 lost');
    await shows(DRAINED);
    await shows(FIRST_PATH);
    await page.getByLabel('Change').selectOption('Fail');
    await press('Run');
    await sees('down or blocking');
    await shows(FAILED);
    expect(await pixelsOf(page, DRAINED)).toBe(0);
  });

  test('the overview has a maintenance window, which the map marks', async () => {
    await press('Overview');
    await cairn.post('/v1/maintenances', { name: 'new optics', links: ['London-Paris'] });
    await sees('new optics');
    await shows(DRAINED);
  });
});

describe('on a capture in which a router dies', () => {
  let cairn;
  beforeAll(async () => {
    cairn = await serve(['--load', fixture('captures/six-failure.pcap')]);
    await page?.context().close();
    page = await openPage(browser, cairn.url);
  });

  test('a finding is a click from its place', async () => {
    await press('Overview');
    await sees('six-failure.pcap');
    await page
      .getByLabel('Findings')
      .getByRole('button', { name: /10\.255\.0\.5/ })
      .first()
      .click();
    await page.getByRole('heading', { name: /10\.255\.0\.5/, level: 2 }).waitFor();
  });

  test('history says so, gives old and new values, and lives in the URL', async () => {
    const times = (await cairn.get('/v1/history?limit=1000')).items.map(({ time }) => time).reverse();
    const moments = await Promise.all(
      times.slice(1).map(async (until, at) => ({
        time: until,
        ...(await cairn.get(`/v1/history/diff?since=${times[at]}&until=${until}`)),
      })),
    );
    const lastWith = (kind, is) =>
      moments.findLast((moment) => moment[kind].some(({ fields }) => fields.some(is))).time;
    const visit = (time) => page.evaluate((at) => (location.hash = `at=${at}`), time);

    await visit(lastWith('links', ({ field, after }) => field === 'delayUs' && after === 7000));
    await sees('delay 1 ms → 7 ms');
    const death = lastWith('nodes', ({ field, after }) => field === 'reachable' && !after);
    await visit(death);
    await page.reload();
    await sees('10.255.0.5 became unreachable');
    await shows(FAILED);
    expect(decodeURIComponent(page.url())).toContain(`#at=${death}`);
    await press('Back to live');
    expect(page.url()).not.toContain('#');
  });
});
