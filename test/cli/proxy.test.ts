import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProgram } from "../../cli/program.js";
import { loadContract } from "../../generator/index.js";
import { startMock } from "../../mock/index.js";
import { startProxy } from "../../proxy/start-proxy.js";
import { apiAt } from "../support/api.js";
import { parseArguments } from "../support/command-line.js";
import { startCli } from "../support/processes.js";
import { createFolder, repoRoot } from "../support/project.js";
import { loadLibrary, startUpstream } from "../support/proxy.js";

test("in Prism's order, it logs violations, and on SIGINT sums up and writes the records", async () => {
  const { root, path, write } = createFolder();
  write("api.yaml", readFileSync(join(repoRoot, "docs/library.yaml")));
  const upstream = await startUpstream((_, response) =>
    response.writeHead(200, { "content-type": "application/json" }).end('{"id":7,"title":"Emma"}'),
  );
  const args = ["proxy", "api.yaml", upstream.url, "-h", "127.0.0.1", "-p", "0", "--record", "seen.yaml"];
  const proxy = startCli(args, { cwd: root });
  const [, url] = await proxy.waitFor(/listening on (\S+),/);
  await apiAt(url).get("/books/7");
  proxy.child.kill("SIGINT");
  const { code, stdout, stderr } = await proxy.exited;
  const violation = "api.yaml:28:5  error: getBook: request lacks the credentials of oauth";
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout.split("\n").slice(1)).toEqual([
    expect.stringMatching(/^200 GET \/books\/7 \d+ ms$/),
    `  ${violation}`,
    "",
    "Operations seen: 1 of 4",
    "  GET /books/{id}  1 x 200",
    "Not seen: listBooks, createBook, deleteBook",
    "Violations: 1",
    `  1 x ${violation}`,
    "Records written to seen.yaml: 1",
    "",
  ]);
  expect(readFileSync(path("seen.yaml"), "utf8")).toBe("/books:\n  - id: 7\n    title: Emma\n");
});

test.for([
  ["--openapi docs/library.yaml ftp://127.0.0.1", "The upstream's URL must"],
  ["api.yaml", "needs an upstream"],
  ["api.yaml http://127.0.0.1:1 --url http://127.0.0.1:2", "given twice"],
])("proxy %s is refused", async ([line, message]) => {
  await expect(createProgram().parseAsync(["proxy", ...line.split(" ")], { from: "user" })).rejects.toThrow(message);
});

test.for([
  ["localhost:8080", "must start with http://"],
  ["http://me:secret@127.0.0.1:1", "no query or password"],
  ["http://localhost:4010", "its own upstream"],
])("the upstream %s is refused", async ([url, message]) => {
  const listeners = { onRequest() {}, onViolation() {}, onError() {} };
  await expect(startProxy({ ...(await loadLibrary()), ...listeners, url, port: 4010 })).rejects.toThrow(message);
});

test.for([
  ["mock -h 0.0.0.0 -d api.yaml", { host: "0.0.0.0", dynamic: true }],
  ["mock api.yaml --errors --cors -m", { corsOrigin: ["*"] }],
  ["mock api.yaml --cors=false --dynamic false -v info --no-cors", {}],
  ["mock api.yaml --verboseLevel=silent --dynamic=true", { quiet: true, dynamic: true }],
  ["mock api.yaml --admin-password -m --port=1", { adminPassword: "-m", port: 1 }],
  ["proxy api.yaml --errors true --cors -h localhost", { errors: true, cors: true, host: "localhost" }],
] as const)("Prism's flags in %s", async ([line, flags]) => {
  const program = createProgram();
  let given;
  for (const command of program.commands) command.action(() => void (given = [command.args, command.opts()]));
  await program.parseAsync(line.split(" "), { from: "user" });
  expect(given).toEqual([["api.yaml"], flags]);
});

test("-h is still help before anything but an address, and a flag that would change answers is refused", async () => {
  expect((await parseArguments(["mock", "-h", "api.yaml"])).stdout).toContain("Usage: livespec mock");
  expect((await parseArguments(["mock", "--ignoreExamples"])).stderr).toContain("unknown option");
});

test("a bundled dialect cannot be dynamic", async () => {
  const { contract } = await loadContract({ contract: "subman" });
  await expect(startMock({ contract, dynamic: true })).rejects.toThrow("cannot be dynamic");
});
