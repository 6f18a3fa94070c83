import { Command, Option } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { readFlagsLeniently } from '../../cli/flags.js';
import { timeOrAgeSchema } from '../../src/history/time.js';
import { cairn, scratchFile } from '../support/cairn.js';

afterEach(() => (vi.restoreAllMocks(), vi.unstubAllEnvs(), vi.useRealTimers()));

function parsed(...args) {
  const said = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const command = new Command()
    .exitOverride()
    .option('--since <time>')
    .option('--bandwidth <rate>')
    .option('--via <node>', '', (name, earlier = []) => [...earlier, name])
    .addOption(new Option('--format <name>').choices(['dot']));
  readFlagsLeniently(command);
  return { ...command.parse(args, { from: 'user' }).opts(), said: said.mock.calls.join('') };
}

test.each([
  [
    ['--bandwidth', '1G', '--bandwidth', '2G'],
    { bandwidth: '2G', said: 'cairn: --bandwidth is given twice; the last one counts\n' },
  ],
  [['--via', 'a', '--via', 'b'], { via: ['a', 'b'], said: '' }],
  [['--bandwidth', '400'], { said: expect.stringContaining('write a unit, such as 400M') }],
  [['--format', 'DOT'], { format: 'dot' }],
  [['--since', '2026-03-01'], { since: '2026-02-28T15:00:00.000Z' }],
  [['--since', '2026-03-01 14:30'], { since: '2026-03-01T05:30:00.000Z' }],
  [['--since', '2026-03-01T14:30:00+01:00'], { since: '2026-03-01T13:30:00.000Z' }],
])('%j in Tokyo', (args, expected) => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  expect(parsed(...args)).toMatchObject(expected);
});

test('a day that does not exist is refused, and an age counts from now', () => {
  expect(() => parsed('--since', '2026-02-30')).toThrow('no such date');
  vi.useFakeTimers({ now: Date.parse('2026-03-01T12:00:00Z') });
  expect(['1h', '90 min', '2 days ago'].map((age) => timeOrAgeSchema.parse(age))).toEqual([
    '2026-03-01T11:00:00.000Z',
    '2026-03-01T10:30:00.000Z',
    '2026-02-27T12:00:00.000Z',
  ]);
});

const SLY = 'x\u202e\u009b\u2028y';
const network = () =>
  scratchFile(
    'network.json',
    JSON.stringify({
      nodes: ['a', 'b', 'c', 'b,c', '東京', 'z'].map((id) => ({ id, name: id === 'z' ? SLY : undefined })),
      links: ['b', 'c', 'b,c', '東京'].flatMap((id, index) => [
        { from: 'a', to: id, teMetric: index + 1 },
        { from: id, to: 'z', teMetric: 1 },
      ]),
    }),
  );

test('lists take commas, unless a name has them; JSON holds no direction marks', async () => {
  const flags = ['--exclude-node', 'b,c', '--exclude-link', 'a-b, c-z', '--json'];
  const path = await cairn(['path', 'a', 'z', '--load', network(), ...flags]);
  expect(JSON.parse(path.stdout).paths[0].nodes).toEqual(['a', '東京', 'z']);
  const { stdout } = await cairn(['topology', '--load', network(), '--json']);
  expect(stdout).not.toMatch(/[\u202e\u009b\u2028]/);
  expect(JSON.parse(stdout).nodes.find(({ id }) => id === 'z').name).toBe(SLY);
});

test('wide characters take two columns', async () => {
  const { stdout } = await cairn(['topology', '--load', network()]);
  expect(stdout).toContain('\nb,c   -');
  expect(stdout).toContain('\n東京  -');
});
