import { equal, ok } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Finding, interleave, secondsOf, timeFinding } from "../support/measure.js";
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
