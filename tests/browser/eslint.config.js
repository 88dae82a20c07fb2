// Paths are from the repository's root, where `run` starts ESLint.

import js from '@eslint/js';
import globals from 'globals';

const MARKUP_SINKS = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'];

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', 350],
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-var': 'error',
      'prefer-const': ['error', { destructuring: 'all' }],
    },
  },
  {
    files: ['src/web/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-restricted-globals': ['error', { name: 'RegExp', message: 'The server runs patterns.' }],
      'no-restricted-properties': [
        'error',
        ...MARKUP_SINKS.map((property) => ({ property, message: 'Text is only ever text.' })),
      ],
    },
  },
  {
    files: ['src/web/page/model/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['../view/*'] }],
    },
  },
  {
    files: ['benches/**', 'tests/matcher/**'],
    languageOptions: { globals: globals.node },
  },
  {
    // Tests hand functions to the browser.
    files: ['tests/browser/**'],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
