import { test } from 'vitest';
import { survivesKills } from '../lsps/store-suite.js';
import { scratch } from '../support/cairn.js';

test('kill -9 under load, 50 times, loses no acknowledged LSP and leaves no half booking', { timeout: 300_000 }, () =>
  survivesKills(['--data', scratch()], 50),
);
