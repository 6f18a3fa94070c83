import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports run one way: cli -> api -> src -> algorithms. */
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
  forbid('src/**', String.raw`(\.\./)+(api|cli|web)/`, 'src/ may import algorithms/ only.'),
  forbid('api/**', String.raw`(\.\./)+(cli|web)/`, 'api/ may import src/ only.'),
  forbid('web/**', String.raw`(\.\./)+(algorithms/|src/|cli/|api/(?!client/))`, 'web/ uses the typed client alone.'),
);
