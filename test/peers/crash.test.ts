import { test } from 'vitest';
import { survivesKills } from '../lsps/store-suite.js';
import { scratch } from '../support/cairn.js';

const KILLS = Number(process.env.KILLS ?? 12);

test(
  'kill -9 under load, again and again, loses no acknowledged LSP and leaves no half booking',
  { timeout: 300_000 },
  () => survivesKills(['--data', scratch()], KILLS),
);
