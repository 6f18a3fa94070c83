import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRouterOutput } from '../../../src/feeds/show/dialects.js';
import { readRouterOutput } from '../../../src/feeds/show/read.js';
import { CairnError } from '../../../src/base/errors.js';
import { silentLog } from '../../../src/base/log.js';
import { findFaults } from '../../../src/ted/findings.js';
import { topologySchema } from '../../../src/ted/model.js';
import { Ted } from '../../../src/ted/ted.js';
import { FileReport } from '../../../src/wire/capture/report.js';

const FOLDER = 'test/fixtures/show';
const VALUES = ['', '0', '1', '33', '129', '65536', '4294967296', '1e99', '0x', '::', '0.0.0.0', '__proto__', 'ash.01'];

export default {
  seeds: () =>
    readdirSync(FOLDER, { recursive: true })
      .filter((name) => name.includes('.'))
      .map((name) => readFileSync(join(FOLDER, name))),

  /** Lines are what the reader goes by, so those bytes also choose lines to drop, repeat or move, and values to swap. */
  repair(bytes) {
    let choice = bytes.reduce((hash, byte) => (Math.imul(hash, 31) + byte) >>> 0, 7);
    const below = (bound) => ((choice = (Math.imul(choice, 1664525) + 1013904223) >>> 0) >>> 8) % bound;
    const lines = bytes.toString().split('\n');
    for (let edits = below(6); edits > 0 && lines.length > 1; edits--)
      lines.splice(below(lines.length), below(3), ...(below(2) ? [lines[below(lines.length)]] : []));
    return Buffer.from(
      lines.join('\n').replace(/\b\d[\w.:]*/g, (value) => (below(150) ? value : VALUES[below(VALUES.length)])),
    );
  },

  async run(bytes) {
    const [ted, text] = [new Ted(), bytes.toString()];
    const refuse = (message) => {
      throw new CairnError('invalid-file', message);
    };
    isRouterOutput(text);
    const target = { ted, report: new FileReport('fuzz', silentLog), afterLastFile: (step) => step() };
    await readRouterOutput({ name: 'fuzz', lenientText: () => text, refuse }, target);
    findFaults(ted.snapshot());
    Array.from(ted.advertisements());
    topologySchema.parse(JSON.parse(JSON.stringify(ted.snapshot().toTopology())));
  },
};
