import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/, each of which imports only those after it. */
const LAYERS = 'feeds pcep planning lsps paths routing history export formats ted wire store base'.split(' ');
const OUTER = String.raw`(\.\./)+(api|cli|web)/`;

/** Imports run one way: cli -> api -> src -> algorithms. .dependency-cruiser.json forbids circles. */
const forbid = (files, regex, message) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

export default defineConfig(
  { ignores: ['dist', '.cache', 'api/client/schema.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{algorithms,src,api,cli,web}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ['web/**', 'test/browser/**', 'bench/map*.js'], languageOptions: { globals: globals.browser } },
  forbid('algorithms/**', String.raw`^node:|(\.\./)+(src|api|cli|web)/`, 'algorithms/ is pure and knows no protocol.'),
  forbid('src/index.ts', OUTER, 'src/ may import algorithms/ only.'),
  ...LAYERS.map((layer, depth) =>
    forbid(
      `src/${layer}/**`,
      [OUTER, ...LAYERS.slice(0, depth).map((above) => String.raw`^(\.\./)+${above}/`)].join('|'),
      `${layer}/ may import only algorithms/ and the folders below it: see docs/architecture.md.`,
    ),
  ),
  forbid('api/**', String.raw`(\.\./)+(cli|web)/`, 'api/ may import src/ only.'),
  forbid('web/**', String.raw`(\.\./)+(algorithms/|src/|cli/|api/(?!client/))`, 'web/ uses the typed client alone.'),
);
