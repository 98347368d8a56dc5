// npm run bench -- [CASE...]. docs/performance.md gives the method.
import { generate, generateGrowth } from "./cases/generate.js";
import { growth, untouchedStreams } from "./cases/growth.js";
import { pages } from "./cases/pages.js";
import { plainFanOut } from "./cases/plain-fan-out.js";
import { plainRequests } from "./cases/plain-requests.js";
import { reads, writes } from "./cases/requests.js";
import { sandboxes } from "./cases/sandboxes.js";
import { firstWrite, plainStart, start, startVendor } from "./cases/start.js";
import { fanOut, replay } from "./cases/streams.js";
import { syncrepl } from "./cases/syncrepl.js";
import { verify } from "./cases/verify.js";
import { figure, type Finding } from "./support/measure.js";
import { stopAll } from "./support/programs.js";

const cases = new Map<string, () => Promise<Finding[]>>(
  Object.entries({
    plainRequests,
    plainStart,
    pages,
    plainFanOut,
    firstWrite,
    reads,
    writes,
    start,
    startVendor,
    generate,
    generateGrowth,
    syncrepl,
    replay,
    fanOut,
    verify,
    growth,
    untouchedStreams,
    sandboxes,
  }),
);

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !cases.has(name));
if (unknown !== undefined) {
  console.error(`There is no case ${unknown}. The cases are ${[...cases.keys()].join(", ")}.`);
  process.exit(2);
}

console.log("| Work | Measured | Result | Goal |\n| --- | --- | --- | --- |");
for (const [name, measure] of cases) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  for (const { work, figures, value, goal } of await measure()) {
    const isMet = "atLeast" in goal ? value >= goal.atLeast : value <= goal.atMost;
    const target = "atLeast" in goal ? `at least ${goal.atLeast}` : `at most ${goal.atMost}`;
    console.log(`| ${work} | ${figures} | ${figure(value)} | ${target}${isMet ? "" : ": MISSED"} |`);
    if (!isMet) process.exitCode = 1;
  }
  await stopAll();
}
