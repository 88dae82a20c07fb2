// Writes a JSON line for each literal: recheck's answer, and the CPU time that it took.

import { readFileSync, readdirSync } from "node:fs";
import { literals } from "./literals.mjs";

// Its quickest backend, which is one long-lived child process.
process.env.RECHECK_BACKEND = "native";
const { check } = await import("recheck");

const TICKS_PER_SECOND = 100;

/** The user and system time of this process's children, which are still running. @returns {number} */
function childSeconds() {
  const pids = readdirSync("/proc/self/task").flatMap((task) =>
    readFileSync(`/proc/self/task/${task}/children`, "utf8").split(" ").filter(Boolean),
  );
  const ticks = pids.map((pid) => {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
    return Number(fields[11]) + Number(fields[12]);
  });
  return ticks.reduce((sum, one) => sum + one, 0) / TICKS_PER_SECOND;
}

for (const literal of literals("node_modules")) {
  const before = childSeconds();
  const { status, checker, complexity, attack } = await check(literal.regex, literal.flags);
  const seconds = childSeconds() - before;
  const witness = attack && { pumps: attack.pumps, suffix: attack.suffix };
  console.log(JSON.stringify({ ...literal, status, checker, complexity, witness, seconds }));
}
