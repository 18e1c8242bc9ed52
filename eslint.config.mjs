import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const layer = (name) => ({
  regex: `(^|/)\\.\\./${name}/`,
  message: `This layer may not import src/${name}.`,
});
const node = { regex: '^(node:|ws$|better-sqlite3)', message: 'This layer runs without Node.' };
const electron = { regex: '^electron$', message: 'Only src/main/hosts/desktop imports electron.' };
const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }], eqeqeq: 'error' },
  },
  { files: ['bin/**', 'scripts/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/renderer/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },

  forbid(['src/shared/**'], layer('main'), layer('venue'), layer('renderer'), node, electron),
  forbid(['src/venue/**'], layer('main'), layer('renderer'), electron),
  forbid(['src/renderer/**'], layer('main'), layer('venue'), node, electron),
  // The terminal must not see inside the venue; only the code that hosts the practice venue may.
  forbid(['src/main/**'], layer('venue'), layer('renderer'), electron),
  forbid(['src/main/hosts/practice/**'], layer('renderer'), electron),
  forbid(['src/main/hosts/desktop/**'], layer('venue'), layer('renderer')),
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
