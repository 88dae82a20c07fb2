// Writes a JSON line for each literal: recheck's answer, and the CPU time that it took.

import { childSeconds } from './cpu.mjs';
import { literals } from './literals.mjs';

// Its quickest backend, which is one long-lived child process.
process.env.RECHECK_BACKEND = 'native';
const { check } = await import('recheck');

for (const literal of literals('node_modules')) {
  const before = childSeconds();
  const { status, checker, complexity, attack } = await check(literal.regex, literal.flags);
  const seconds = childSeconds() - before;
  const witness = attack && { pumps: attack.pumps, suffix: attack.suffix };
  console.log(JSON.stringify({ ...literal, status, checker, complexity, witness, seconds }));
}
