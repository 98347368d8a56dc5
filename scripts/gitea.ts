// Runs verify against a real Gitea: once as on a shared server, which must stay as it was, and once as on a disposable one.
//   micromamba create -y -p DIR -c conda-forge gitea
//   npm run gitea -- DIR/bin/gitea [--only GROUPS] [--run shared|disposable] [--json FOLDER]
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { type Report, verify } from "../conformance/index.js";
import { loadContract } from "../generator/index.js";
import { type Gitea, startGitea } from "./gitea/server.js";
import { differences, seed, snapshot } from "./gitea/snapshot.js";

const goal = 0.55;
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, run: { type: "string" }, json: { type: "string" } },
});
const [program] = positionals;
// Ctrl-C ends the run early. It still cleans up, compares and reports.
const interruption = new AbortController();
process.on("SIGINT", () => interruption.abort());

if (program === undefined || ![undefined, "shared", "disposable"].includes(values.run)) {
  console.error("Give the path of the gitea program. --run takes shared or disposable.");
  process.exitCode = 2;
} else {
  const gitea = await startGitea(resolve(program));
  try {
    await seed(gitea);
    const problems = [
      ...(values.run === "disposable" ? [] : await runShared(gitea)),
      ...(values.run === "shared" ? [] : await runDisposable(gitea)),
      ...(interruption.signal.aborted ? ["the run was interrupted, so not every check ran"] : []),
    ];
    console.log(problems.length > 0 ? ["\nNot met:", ...problems].join("\n  ") : "\nAll goals are met.");
    process.exitCode = problems.length > 0 ? 1 : 0;
  } finally {
    await gitea.stop();
  }
}

async function runShared(gitea: Gitea): Promise<string[]> {
  const before = await snapshot(gitea);
  const { leftovers } = await run(gitea, "shared");
  const found = differences(before, await snapshot(gitea), leftovers);
  console.log(`${before.size} records compared before and after, with ${found.length} differences`);
  return found;
}

async function runDisposable(gitea: Gitea): Promise<string[]> {
  const { coverage: { succeeded = 0, operations = 1 } = {} } = await run(gitea, "disposable");
  const { ok } = await fetch(`${gitea.origin}/api/v1/admin/users`, { headers: gitea.headers });
  return [
    ...(succeeded / operations < goal ? [`under ${Math.round(goal * 100)}% of the operations succeeded`] : []),
    ...(ok ? [] : ["the run's own user has lost its access"]),
  ];
}

async function run({ origin, folder, headers }: Gitea, mode: "shared" | "disposable"): Promise<Report> {
  const document = join(folder, "swagger.json");
  writeFileSync(document, await (await fetch(`${origin}/swagger.v1.json`)).text());
  const { contract } = await loadContract({ contract: document });
  const [disposable, only] = [mode === "disposable", values.only?.split(",")];
  const report = await verify({
    contract,
    url: origin,
    headers,
    disposable,
    only,
    timeout: 30_000,
    signal: interruption.signal,
  });
  if (values.json !== undefined) writeFileSync(join(values.json, `${mode}.json`), JSON.stringify(report, null, 1));
  print(mode, report);
  return report;
}

function print(mode: string, { results, counts, coverage, leftovers, milliseconds }: Report): void {
  const causes = new Map<string, string[]>();
  for (const { outcome, name, target, findings } of results) {
    const [first] = findings;
    if (outcome !== "failed" || !first) continue;
    const cause = `${first.rule.id}: ${first.actual.replace(/ls[\da-f]{8}[\w-]*/g, "…").slice(0, 100)}`;
    causes.set(cause, [...(causes.get(cause) ?? []), `${name} ${target}`]);
  }
  console.log(`\n${mode}, in ${Math.round(milliseconds / 1000)} s: ${JSON.stringify(counts)}`);
  for (const [cause, checks] of [...causes].sort(([, left], [, right]) => right.length - left.length))
    console.log(`${String(checks.length).padStart(5)}  ${cause}  (${checks[0]})`);
  for (const { path, reason } of leftovers) console.log(`left behind: ${path}: ${reason}`);
  const { operations = 0, called = 0, succeeded = 0 } = coverage ?? {};
  const share = Math.round((100 * succeeded) / operations);
  console.log(`${operations} operations, ${called} called, ${succeeded} answered with a success (${share}%)`);
}
