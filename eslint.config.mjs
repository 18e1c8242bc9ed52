import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }], eqeqeq: 'error' },
  },
  { files: ['bin/**', 'scripts/**', '*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    // The type checker does not see the tests, and CI does not run the benchmarks.
    files: ['test/bench/**'],
    languageOptions: { globals: { ...globals.browser, NodeJS: false } },
    rules: { 'no-undef': 'error' },
  },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/renderer/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    files: ['src/renderer/**'],
    ignores: ['src/renderer/ui/format.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              group: ['**/forecast/words', '**/market/time'],
              importNames: ['percent', 'hoursHad', 'formatHours', 'formatDuration'],
              message: 'A time or a ratio is shown with its basis: see obligations/forecast/figure.ts.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['src/shared/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Pass the time in.' },
        { object: 'Math', property: 'random', message: 'Pass a seeded source in.' },
      ],
    },
  },
);
