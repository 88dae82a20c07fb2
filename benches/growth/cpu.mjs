// CPU time, which other work on the machine disturbs less than it does the clock. For Linux.

import { readFileSync, readdirSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

/** The user and system time of this process's children, which are still running. @returns {number} */
export function childSeconds() {
  const pids = readdirSync('/proc/self/task').flatMap((task) =>
    readFileSync(`/proc/self/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  );
  const ticks = pids.map((pid) => {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  });
  return ticks.reduce((sum, one) => sum + one, 0) / TICKS_PER_SECOND;
}
