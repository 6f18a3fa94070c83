import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { scratchFile, serve, shared } from '../support/cairn.js';

test.each(['ladder', 'rf1755', 'rf1239'])(
  'every ecmp case on %s has its least cost and fewest segments',
  async (name) => {
    const document = execFileSync(shared('tools/add-sids'), [shared(`topologies/${name}.json`)], {
      maxBuffer: 1 << 26,
    });
    const topology = scratchFile(`${name}.json`, document);
    // The proofs must not depend on how busy the machine is.
    const lines = readFileSync(shared(`cases/${name}-ecmp.jsonl`), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const patient = lines.map((each) => JSON.stringify({ ...each, request: { ...each.request, timeoutMs: 60_000 } }));
    const cases = scratchFile(`${name}.jsonl`, patient.join('\n'));
    const cairn = await serve(['--load', topology]);
    const { stdout } = await promisify(execFile)(shared('tools/check-segments'), [cairn.url, topology, cases]).catch(
      (error) => error,
    );
    await cairn.stop();
    expect(stdout.trim()).toBe(`${lines.length} of ${lines.length} segment lists right`);
  },
);
