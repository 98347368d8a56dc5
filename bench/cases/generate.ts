import { equal, ok } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeLargeContract } from "../support/large-contract.js";
import { type Finding, interleave, type Sampler, secondsOf, timeFinding } from "../support/measure.js";
import { emptyCache, installed, livespec, newFolder, repoRoot, run } from "../support/programs.js";
import { submanDocument } from "../support/servers.js";

const parseAsyncApi = `
  const { Parser, fromFile } = require("@asyncapi/parser");
  fromFile(new Parser(), "specs/subman/asyncapi.yaml").parse().then(({ document }) => process.exit(document ? 0 : 1));`;

export async function generate(): Promise<Finding[]> {
  let out = "";
  const types = join(newFolder(), "types.ts");
  const seconds = await interleave({
    ours: () => secondsOf(() => run([...livespec, "generate", "subman", "--out", (out = newFolder())], emptyCache())),
    check: () => secondsOf(() => run([...livespec, "generate", "subman", "--out", out, "--check"], emptyCache())),
    types: () => secondsOf(() => run([...installed("openapi-typescript"), submanDocument, "-o", types])),
    parser: () => secondsOf(() => run([process.execPath, "-e", parseAsyncApi])),
  });
  ok(readFileSync(types, "utf8").includes("export interface paths"));
  for (const name of ["types.ts", "client.ts", "contract.ts"])
    equal(readFileSync(join(out, name), "utf8"), readFileSync(join(repoRoot, "generated/subman", name), "utf8"));
  return [
    timeFinding(
      "generate, beside openapi-typescript and @asyncapi/parser",
      seconds.ours,
      seconds.types + seconds.parser,
      1,
    ),
    timeFinding("generate --check, beside openapi-typescript", seconds.check, seconds.types, 0.25),
  ];
}

/** Each run also pays once for loading its libraries, so ten times the contract is also set beside five times. */
export async function generateGrowth(): Promise<Finding[]> {
  const samplerFor = (times: number): Sampler => {
    const folder = newFolder();
    writeLargeContract(folder, times);
    return () => secondsOf(() => run([...livespec, "generate", folder, "--out", newFolder()], emptyCache()));
  };
  const { one, five, ten } = await interleave({ one: samplerFor(1), five: samplerFor(5), ten: samplerFor(10) });
  return [
    timeFinding("generate, 10 times SubMan, beside SubMan", ten, one, 10),
    timeFinding("generate, 10 times SubMan, beside 5 times", ten, five, 2),
  ];
}
