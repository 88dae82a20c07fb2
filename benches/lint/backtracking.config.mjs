// ESLint with only the two rules on backtracking, at their defaults.

import regexp from 'eslint-plugin-regexp';

export default [
  {
    plugins: { regexp },
    linterOptions: { noInlineConfig: true },
    rules: {
      'regexp/no-super-linear-backtracking': 'error',
      'regexp/no-super-linear-move': 'error',
    },
  },
];
