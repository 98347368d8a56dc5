import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { freePort, runProgram, startProgram } from "../support/processes.js";
import { createFolder, repoRoot } from "../support/project.js";

/** npm passes these on to the install that it runs inside its clone of a git dependency. */
const npmSettings = {
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};
/** A cache of its own, or the project would not need the libraries that read documents. */
const environmentIn = (cwd: string) => ({ ...npmSettings, NO_COLOR: "1", LIVESPEC_CACHE_DIR: join(cwd, ".cache") });

async function textAt(url: string | URL) {
  const response = await fetch(url);
  expect(response.status, String(url)).toBe(200);
  return response.text();
}

/** Follows the page's links, its import map and each script's imports, as a browser would. Gives the paths. */
async function loadPage(page: string) {
  const html = await textAt(page);
  const { imports } = JSON.parse(/"importmap">(.*?)<\/script>/s.exec(html)![1]);
  const urls = new Set([...html.matchAll(/(?:src|href)="([^"#]+)"/g)].map(([, link]) => new URL(link, page).href));
  for (const url of urls) {
    for (const [, name] of (await textAt(url)).matchAll(/^(?:import|export) .*from "(.+)";$/gm))
      urls.add((imports[name] ? new URL(imports[name], page) : new URL(name, url)).href);
  }
  return [...urls].map((url) => url.replace(page, ""));
}

async function run(cwd: string, command: string, ...args: string[]) {
  const { code, stdout, stderr } = await runProgram(command, args, { cwd, env: environmentIn(cwd) });
  expect(code, `${command} ${args.join(" ")} in ${cwd}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A repository of the working tree as it is, committed or not. */
async function copyRepository(to: string) {
  const listed = await run(repoRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const name of listed.split("\0").filter((each) => each !== "" && existsSync(join(repoRoot, each)))) {
    cpSync(join(repoRoot, name), join(to, name));
  }
  // npm would install the linters, Prism and the rest, only to throw them away. The build uses none of them.
  const kept = Object.entries(manifest.devDependencies).filter(([name]) =>
    /^(@types\/|(esbuild|mqtt|amqplib|kafkajs)$)/.test(name),
  );
  writeFileSync(join(to, "package.json"), JSON.stringify({ ...manifest, devDependencies: Object.fromEntries(kept) }));
  await run(to, "git", "init");
  await run(to, "git", "add", ".");
  const settings = ["user.name=test", "user.email=test@example.org", "commit.gpgsign=false"];
  await run(to, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--no-verify", "-m", "Copy");
}

async function installAndUse(cwd: string, source: string) {
  cpSync(join(import.meta.dirname, "project"), cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  await run(cwd, "npm", "install", source, `@types/node@${manifest.devDependencies["@types/node"]}`);
  const installed = join(cwd, "node_modules/livespec");
  expect(Object.values(manifest.exports).filter((file) => !existsSync(join(installed, file)))).toEqual([]);
  const livespec = join(cwd, "node_modules/.bin/livespec");
  const env = environmentIn(cwd);

  // --watch and the AsyncAPI document each load a library of their own.
  const generate = ["generate", "--skeleton", "server", "--watch"];
  const watching = startProgram(livespec, generate, { cwd, env });
  await watching.waitFor(/Watching/);
  watching.child.kill("SIGINT");
  expect(await watching.exited).toMatchObject({ code: 0, stderr: "" });
  await run(cwd, join(cwd, "node_modules/.bin/tsc"));
  const port = String(await freePort());
  const skeleton = startProgram(process.execPath, ["build/server/main.js"], { cwd, env: { PORT: port } });
  await skeleton.waitFor(/listening/i);
  expect((await fetch(`http://127.0.0.1:${port}/notes/1`)).status).toBe(501);

  // vitest ends its workers by force, so only a plain script shows that nothing keeps the process alive.
  expect(await run(cwd, process.execPath, "build/script.js")).toBe("true 200 201 kept\n");
  expect(await run(cwd, join(repoRoot, "node_modules/.bin/vitest"), "run")).toContain("1 passed");

  const mock = startProgram(livespec, ["mock", "subman", "-p", "0", "--ldap-port", "0"], { cwd, env });
  const [, url] = await mock.waitFor(/listening on (\S+)\n/);
  expect(await run(cwd, livespec, "verify", "subman", "--url", url, "--only", "rename/pair")).toContain("passed");
  expect(await textAt(`${url}/_livespec/openapi.yaml`)).toContain("/faults");
  expect(await loadPage(`${url}/_livespec/`)).toEqual(
    expect.arrayContaining(["console/base.css", "console/runtime/client/build-client.js"]),
  );
  mock.child.kill("SIGINT");
  expect(await mock.exited).toMatchObject({ code: 0, stderr: "" });
}

test("the package works in an empty project, installed from a tarball", async () => {
  const { root, path } = createFolder();
  // This packs the build that the other tests use. A git install packs too, so the next test covers a clean build.
  await run(repoRoot, "npm", "pack", "--ignore-scripts", "--pack-destination", root);
  await installAndUse(path("project"), path(`livespec-${manifest.version}.tgz`));
}, 480_000);

test("the package works in an empty project, installed from a git URL", async () => {
  const { path } = createFolder();
  await copyRepository(path("repository"));
  await installAndUse(path("project"), `git+file://${path("repository")}`);
}, 480_000);
