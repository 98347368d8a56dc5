// Stores what a release writes. See README.md.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parse } from "yaml";
import { freePorts, mockAt, printedUrl, type Scenario, scenariosIn } from "./scenario.js";
import { commandsOf, configKeysOf, exportsOf, routesOf, shapeOf } from "./surface.js";

if (process.argv.length !== 4) throw new Error("Usage: tsx test/release/record.ts BUILT-CHECKOUT FOLDER");
const [root, folder] = process.argv.slice(2).map((path) => resolve(path));
const cwd = mkdtempSync(join(tmpdir(), "livespec-"));
const bin = join(root, "dist/bin/livespec.js");
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin`, LIVESPEC_CACHE_DIR: join(cwd, "cache") };

const run = (program: string, ...args: string[]) => execFileSync(program, args, { cwd, env, encoding: "utf8" });
const read = (path: string) => readFileSync(resolve(cwd, path), "utf8");

function store(name: string, content: string | object) {
  const file = join(cwd, "recorded", name);
  // A line for each key keeps the files short, and their differences readable.
  const lines = Object.entries(content).map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, typeof content === "string" ? content : `{\n${lines.join(",\n")}\n}\n`);
}

/** Runs a command that serves, for as long as `use` takes. */
async function serving(args: string[], ready: RegExp, use: (address: string) => Promise<void>) {
  const child = spawn(process.execPath, [bin, ...args], { cwd, env, stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  let output = "";
  try {
    await use(
      await new Promise((resolve, reject) => {
        child.stdout.on("data", (text) => ready.test((output += text)) && resolve(ready.exec(output)![1]));
        child.on("close", () => reject(new Error(`livespec ${args.join(" ")} ended early`)));
      }),
    );
  } finally {
    child.kill();
    await closed;
  }
}

async function recordState({ name, contract, writes, reads }: Scenario) {
  await serving(["mock", contract, ...freePorts], printedUrl, async (origin) => {
    const mock = await mockAt(origin);
    store(`${name}/fixtures-dump.json`, await mock.dump());
    for (const write of writes) await mock.write(write);
    store(`${name}/dump.json`, await mock.dump());
    store(`${name}/answers.json`, await mock.answers(reads));
    const login = ["-x", "-H", mock.ldapUrl, "-D", "cn=admin,dc=example,dc=org", "-w", "secret"];
    store(`${name}/export.ldif`, run("ldapsearch", ...login, "-LLL", "-b", "dc=example,dc=org"));
    store("control.json", routesOf(parse(await (await fetch(`${origin}/_livespec/openapi.yaml`)).text())));
  });
}

async function recordUpstream({ name, contract, writes, reads }: Scenario) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  const dir = join(cwd, `slapd-${name}`);
  await serving(["slapd", contract, "--dir", dir, "--port", String(port)], /(ldap:\S+)\n/, (upstream) =>
    serving(["mock", contract, ...freePorts, "--upstream", upstream], printedUrl, async (origin) => {
      const mock = await mockAt(origin);
      for (const write of writes) await mock.write(write);
      store(`${name}/upstream/answers.json`, await mock.answers(reads));
      store(`${name}/upstream/dump.json`, await mock.dump());
    }),
  );
  const config = join(dir, "slapd.conf");
  store(`${name}/upstream/entries.ldif`, run("slapcat", "-f", config, "-o", "ldif-wrap=no"));
  store(`${name}/upstream/directory.schema`, read(join(dir, "directory.schema")));
  store(
    `${name}/upstream/slapd.conf`,
    read(config)
      .replaceAll(dir, "@DIR@")
      .replace(/^include "\/.*\//gm, 'include "@SCHEMAS@/')
      .replace(/^moduleload .*\//gm, "moduleload @MODULES@/"),
  );
}

function recordChecks({ name, contract }: Scenario) {
  const checks: { name: string; target: string }[] = JSON.parse(run(process.execPath, "list-checks.mjs", contract));
  const targets: Record<string, string[]> = {};
  for (const check of checks) (targets[check.name] ??= []).push(check.target);
  store(`${name}/checks.json`, targets);
}

/** A run with a known failure and a skip, so that the report has its optional fields. */
async function recordReport() {
  await serving(["mock", "contracts/garden", ...freePorts], printedUrl, async (origin) => {
    const body = JSON.stringify({ kind: "error", status: 500, on: "readGuide" });
    await fetch(`${origin}/_livespec/faults`, {
      method: "POST",
      body,
      headers: { "content-type": "application/json" },
    });
    const flags = ["--read-only", "--known-failing", "known-failing/garden.txt", "--json", "report.json"];
    spawnSync(process.execPath, [bin, "verify", "contracts/garden", "--url", origin, ...flags], { cwd, env });
    store("report.json", { report: shapeOf(JSON.parse(read("report.json"))) });
  });
}

try {
  cpSync(folder, cwd, { recursive: true, filter: (path) => path !== join(folder, "recorded") });
  cpSync(join(import.meta.dirname, "list-checks.mjs"), join(cwd, "list-checks.mjs"));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/livespec"));

  store("exports.json", exportsOf(root));
  store("commands.json", commandsOf(root));
  store("config.json", configKeysOf(root));
  for (const name of readdirSync(join(cwd, "contracts"))) run(process.execPath, bin, "generate", `contracts/${name}`);
  run(process.execPath, bin, "generate", "subman", "--out", "recorded/subman/generated");
  await recordReport();
  for (const scenario of scenariosIn(folder)) {
    const { name, contract } = scenario;
    const source = name === contract ? join(root, "specs", name) : contract;
    store(`${name}/fixtures.yaml`, read(join(source, "fixtures.yaml")));
    recordChecks(scenario);
    await recordState(scenario);
    await recordUpstream(scenario);
  }
  rmSync(join(folder, "recorded"), { recursive: true, force: true });
  cpSync(join(cwd, "recorded"), join(folder, "recorded"), { recursive: true });
} finally {
  rmSync(cwd, { recursive: true });
}
