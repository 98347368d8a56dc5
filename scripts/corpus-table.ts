import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { packageRoot } from "../common/input/package-root.js";
import { generate, loadContract } from "../generator/index.js";
import { launchMock } from "../mock/server/launch-mock.js";
import type { Contract } from "../runtime/contract/contract.js";
import { sweep } from "./sweep.js";

const modules = join(packageRoot, "node_modules");
const problems: string[] = [];

async function compiles(document: string): Promise<boolean> {
  const project = mkdtempSync(join(tmpdir(), "livespec-"));
  mkdirSync(join(project, "node_modules"));
  symlinkSync(packageRoot, join(project, "node_modules/livespec"));
  symlinkSync(join(modules, "@types"), join(project, "node_modules/@types"));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, target: "ES2022", module: "NodeNext" };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  await generate({ contract: document, out: join(project, "api"), skeleton: join(project, "server") });
  const { status, stdout } = spawnSync(process.execPath, [join(modules, "typescript/bin/tsc")], {
    cwd: project,
    encoding: "utf8",
  });
  rmSync(project, { recursive: true });
  if (status !== 0) problems.push(`${document}: ${stdout.slice(0, 1000)}`);
  return status === 0;
}

async function mockColumns(contract: Contract): Promise<string[]> {
  const mock = await launchMock({ contract });
  const answers = await sweep(contract, mock.url);
  await mock.stop();
  problems.push(...answers.flatMap(({ problem }) => problem ?? []));
  const counts = [
    answers.filter(({ problem }) => !problem),
    answers.filter(({ outcome }) => outcome === "success"),
    mock.notes.filter((note) => note.startsWith("stateful")),
  ];
  return counts.map(({ length }) => String(length));
}

/** In how many responses Prism's validating proxy finds nothing wrong. */
async function prismColumn(document: string, contract: Contract): Promise<string> {
  const mock = await launchMock({ contract });
  const args = [
    join(modules, "@stoplight/prism-cli/dist/index.js"),
    "proxy",
    document,
    mock.url,
    "--port",
    "0",
    "--validate-request=false",
  ];
  const prism = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "ignore"] });
  try {
    const url = await new Promise<string | undefined>((found) => {
      prism.stdout.on("data", (chunk: Buffer) =>
        /listening on (http:[\d./:]+)/.exec(chunk.toString())?.slice(1).forEach(found),
      );
      void once(prism, "close").then(() => found(undefined));
    });
    if (url === undefined) return "cannot read it";
    // The proxy waits for the end of a body, so it cannot pass a stream on.
    const plain = contract.operations.filter(
      ({ name }) => !contract.channels.some(({ stream }) => stream?.operation === name),
    );
    const complaints = (await sweep({ ...contract, operations: plain }, url)).flatMap(
      ({ operation, headers, problem }) => {
        const violations = headers.get("sl-violations") ?? "";
        return violations.includes('["response"')
          ? `${operation.method} ${operation.path}: ${violations.slice(0, 300)}`
          : (problem ?? []);
      },
    );
    problems.push(...complaints.map((complaint) => `Prism: ${complaint}`));
    return `${plain.length - complaints.length} of ${plain.length}`;
  } finally {
    prism.kill();
    await mock.stop();
  }
}

/** `folder` has an index.tsv whose first three columns are a name, the root document and its format. */
export async function printCorpusTable(folder: string, names: string[]): Promise<boolean> {
  console.log("| Contract | Format | Compiles | Operations | Valid answers | Successes | Stateful | Prism agrees |");
  console.log(`|${" --- |".repeat(8)}`);
  for (const row of readFileSync(join(folder, "index.tsv"), "utf8").trim().split("\n").slice(1)) {
    const [name = "", entry = "", format = ""] = row.split("\t");
    if (names.length > 0 && !names.includes(name)) continue;
    const document = resolve(folder, entry);
    // The sweep knows no dialect's rules.
    const { contract } = await loadContract({ contract: document, dialect: "rest" });
    const served = format.startsWith("asyncapi")
      ? ["", "", "", "", ""]
      : [String(contract.operations.length), ...(await mockColumns(contract)), await prismColumn(document, contract)];
    console.log(`| ${[name, format, (await compiles(document)) ? "yes" : "no", ...served].join(" | ")} |`);
  }
  for (const problem of problems) console.log(problem);
  return problems.length === 0;
}
