// The manual against the product.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { readConfig } from '../../cli/config/read.js';
import { configSchema } from '../../cli/config/schema.js';
import { ERROR_STATUS } from '../../src/base/errors.js';
import { CAIRN, cairn, fixture, ROOT, scratchFile, serve } from '../support/cairn.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const block = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);
const missingFrom = (page, names) => names.filter((name) => !read(page).includes(`\`${name}\``));
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

let demo;
beforeAll(async () => void (demo = await serve(['--demo'])));

test("the README's request gets the README's answer", async () => {
  const request = JSON.parse(/-d '(.*)'/.exec(read('README.md'))[1]);
  const answer = await demo.post('/v1/paths', request);
  // The demo's load moves on, and with it the version and these figures.
  const shown = JSON.parse(block('README.md', 'json')[0], (key, value) =>
    /^(topologyVersion|bandwidth|jitterUs|lossPercent)$/.test(key) ? expect.any(Number) : value,
  );
  expect(answer).toEqual(shown);
});

test('the example of a path command finds a pair, and no path is status 1', async () => {
  const [, ...args] = block('docs/paths.md', 'sh')[0].trim().split(' ');
  expect(await cairn([...args, '--server', demo.url])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Disjoint by: srlg'),
  });
  expect(await cairn(['path', 'Lisbon', 'Oslo', '--bandwidth', '1T', '--server', demo.url])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/at most .* fits/),
  });
  expect(await cairn(['path', 'Lisbon', 'Oslo', '--max-delay', '20', '--server', demo.url])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('unit'),
  });
});

test.each([
  ['captures', []],
  ['history', []],
  ['ip-planning', ['six-ospf.pcap']],
  ['lsps', ['six-ospf.pcap']],
  ['maintenance', ['six-ospf.pcap']],
  ['ospf', ['areas-r1.pcap', 'areas-r4.pcap']],
  ['planning', ['six-ospf.pcap']],
  ['storage', ['six-ospf.pcap']],
])('the commands in docs/%s.md run', async (page, captures) => {
  const commands = block(`docs/${page}.md`, 'sh').flatMap((text) => text.match(/^.*\bcairn (?!serve).*/gm) ?? []);
  const { url } =
    captures.length > 0 ? await serve(captures.flatMap((name) => ['--load', fixture(`captures/${name}`)])) : demo;
  const cwd = dirname(scratchFile('demands.csv', block('docs/planning.md', 'csv')[0]));
  symlinkSync(join(ROOT, 'test'), join(cwd, 'test'));
  const script = [`cairn() { "${process.execPath}" "${CAIRN}" "$@"; }`, ...commands].join('\n');
  const { stdout } = await promisify(execFile)('sh', ['-ec', script], {
    cwd,
    env: { ...process.env, CAIRN_SERVER: url, NODE_EXTRA_CA_CERTS: undefined },
  });
  expect(stdout).not.toBe('');
});

test('every example configuration is valid, and every key is documented', async () => {
  const examples = PAGES.flatMap((page) => block(page, 'yaml'));
  expect(examples.length).toBeGreaterThan(5);
  for (const example of examples) await readConfig(scratchFile('cairn.yaml', example));
  expect(missingFrom('docs/configuration.md', Object.keys(configSchema.shape))).toEqual([]);
});

test('every error code and every metric is documented', async () => {
  expect(missingFrom('docs/api.md', Object.keys(ERROR_STATUS))).toEqual([]);
  const metrics = [...(await demo.get('/metrics')).matchAll(/^# TYPE (cairn_\w+)/gm)].map(([, name]) => name);
  expect(metrics.length).toBeGreaterThan(10);
  expect(missingFrom('docs/operations.md', metrics)).toEqual([]);
});

test('the API reference is served', async () => {
  expect(await demo.get('/openapi.yaml')).toBe(read('openapi.yaml'));
  expect(await demo.get('/docs')).toContain('Cairn API');
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\(([^#):]+)[#)]/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
