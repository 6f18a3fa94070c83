import fc from 'fast-check';
import { afterAll } from 'vitest';
import { cleanUp } from './cairn.js';

// Property tests repeat exactly; SEED=n explores other inputs.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 3630) });

afterAll(cleanUp);
