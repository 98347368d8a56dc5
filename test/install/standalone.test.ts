import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { compile } from "../support/compile.js";
import { ownContract } from "../support/own-contracts.js";
import { runCli, runProgram, startProgram } from "../support/processes.js";
import { createFolder, repoRoot } from "../support/project.js";

/** What `tsc --init` and Vite's templates add to `strict`. */
const stricter = {
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
};

async function generated(...args: string[]) {
  const project = createFolder();
  cpSync(join(import.meta.dirname, "standalone"), project.root, { recursive: true });
  project.write("package.json", '{ "type": "module" }');
  const { code, stdout, stderr } = await runCli(["generate", ...args, "--standalone"], { cwd: project.root });
  expect(code, stderr).toBe(0);
  return { ...project, stdout };
}

test("a standalone server and client run in a project without livespec", { timeout: 300_000 }, async () => {
  const project = await generated("api.yaml", "--out", "api", "--skeleton", "server");
  const cwd = project.root;
  const install = async (part: string, ...more: string[]) => {
    const packages = project.stdout.split(`For ${part}: npm install `)[1].split("\n")[0].split(" ");
    const args = ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages, ...more];
    const { code, stderr } = await runProgram("npm", args, { cwd });
    expect(code, stderr).toBe(0);
  };
  const works = { code: 0, stdout: "first second 2 2 7 400\n", stderr: "" };

  await install("the server and validators", `@types/node@${manifest.devDependencies["@types/node"]}`);
  expect(["livespec", "fastify", "ws"].filter((name) => existsSync(project.path(`node_modules/${name}`)))).toEqual([]);
  expect(await compile(project, { ...stricter, noEmit: false, outDir: "build" })).toBe("");
  expect(await runProgram(process.execPath, ["build/on-node.js"], { cwd })).toEqual(works);

  const skeleton = startProgram(process.execPath, ["build/server/main.js"], { cwd, env: { PORT: "0" } });
  const [, url] = await skeleton.waitFor(/Listening on (\S+)\n/);
  expect((await fetch(`${url}/notes/1`)).status).toBe(501);
  skeleton.child.kill("SIGINT");
  expect(await skeleton.exited).toMatchObject({ code: 0 });

  await install("fastify.ts");
  expect(await runProgram(process.execPath, ["build/on-fastify.js"], { cwd })).toEqual(works);
});

test("a standalone client compiles for a browser with no package at all", { timeout: 120_000 }, async () => {
  const project = await generated("api.yaml", "--out", "api");
  const browser = { module: "ESNext", moduleResolution: "Bundler", lib: ["ES2022", "DOM"], types: [] };
  expect(await compile(project, { ...stricter, ...browser }, ["api/client.ts"])).toBe("");
});

test.for([
  { module: "NodeNext", lib: ["ESNext"] },
  { module: "ESNext", moduleResolution: "Bundler", lib: ["ESNext", "DOM", "DOM.Iterable", "DOM.AsyncIterable"] },
])("the copies would compile under strict without @ts-nocheck, as $module", { timeout: 180_000 }, async (options) => {
  // These reach every part of the runtime.
  const events = ["dome-mqtt.yaml", "live.yaml"].flatMap((name) => ["--asyncapi", ownContract(`observatory/${name}`)]);
  const project = await generated("api.yaml", ...events, "--out", "api");
  symlinkSync(join(repoRoot, "node_modules"), project.path("node_modules"));
  const files = readdirSync(project.path("api"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join("api", name));
  for (const file of files) project.write(file, readFileSync(project.path(file), "utf8").replace("// @ts-nocheck", ""));
  expect(await compile(project, { ...options, types: ["node"] }, files)).toBe("");
});
