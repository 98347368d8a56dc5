import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { generate, loadContract } from "../../generator/index.js";
import { serve } from "../conformance/servers.js";
import { runCli } from "../support/processes.js";
import { createProject, repoRoot } from "../support/project.js";

const [orders, events] = ["orders", "order-events"].map((name) =>
  readFileSync(`${repoRoot}/docs/orders/${name}.yaml`, "utf8"),
);
const workflow = ".github/workflows/livespec.yml";

test("it finds the documents, and writes the config, scripts and a workflow at the top of the repository", async () => {
  const project = createProject({
    ".git/HEAD": "",
    "app/package.json": '{\r\n\t"name": "shop",\r\n\t"scripts": { "start": "node .", "api:mock": "mine" }\r\n}',
    "app/pnpm-lock.yaml": "",
    "app/src/api/own.ts": "",
    "app/spec/my orders.json": JSON.stringify({ paths: {}, ...parse(orders) }),
    "app/spec/old/v0.yaml": orders,
    "app/events.yml": events,
    "app/broken.yaml": "openapi: 3: [",
  });
  const read = (name: string) => readFileSync(project.path(name), "utf8");
  expect(await runCli(["init"], { cwd: project.path("app") })).toMatchObject({ code: 0, stderr: "" });

  const config = { openapi: "spec/my orders.json", asyncapi: "events.yml", live: true, out: "src/generated" };
  expect(parse(read("app/livespec.yaml"))).toEqual(config);
  expect(read("app/package.json")).toMatch(
    /^\{\r\n\t"name".*"api:mock": "mine",.*"api:check": "livespec generate --check"/s,
  );
  const { defaults, steps } = parse(read(workflow)).jobs.contract;
  expect(defaults.run["working-directory"]).toBe("app");
  expect(steps.map(({ run }) => run).join()).toMatch(
    /pnpm install.*generate --check.*diff --base.*npm start.*verify --url/s,
  );

  project.write(workflow, "mine");
  const again = await runCli(["init"], { cwd: project.path("app") });
  expect([again.stdout.match(/^(kept|wrote)/gm), read(workflow)]).toEqual([["kept", "kept", "kept"], "mine"]);
});

test.for<[Record<string, string>, string[], string]>([
  [{}, [], "There is no OpenAPI or AsyncAPI document here"],
  [{ "a.yaml": orders, "b.yaml": orders }, [], "several documents: a.yaml, b.yaml"],
  [{ "a.yaml": "name: x" }, ["a.yaml"], "a.yaml  this is no OpenAPI or AsyncAPI document"],
  [{ "a.yaml": orders, "package.json": "{" }, [], "package.json  this is not JSON"],
])("it writes nothing when it cannot go on: %#", async ([files, args, message]) => {
  const project = createProject(files);
  const { code, stderr } = await runCli(["init", ...args], { cwd: project.root });
  expect([code, stderr, existsSync(project.path("livespec.yaml"))]).toEqual([
    2,
    expect.stringContaining(message),
    false,
  ]);
});

test("a contract may be a URL, whose references stay on its origin", async () => {
  const files: Record<string, string> = {
    "/api.yaml": orders.replaceAll('"#/components', '"parts/more.yaml#/components'),
    "/parts/more.yaml": orders,
    "/events": events,
    "/page": "<!DOCTYPE html>",
  };
  const url = await serve(({ url }, response) => response.writeHead(files[url!] ? 200 : 404).end(files[url!]));
  const load = async (contract: string) => (await loadContract({ contract })).contract;
  expect((await load(`${url}/api.yaml`)).operations).toHaveLength(4);
  expect((await load(`${url}/events`)).channels).toHaveLength(1);

  const project = createProject({ "livespec.yaml": `openapi: ${url}/api.yaml\nout: out\n` });
  await generate({ contract: project.root });
  files["/api.yaml"] = files["/api.yaml"].replace("title: Orders", "title: Changed");
  expect((await generate({ contract: project.root, check: true })).drift).not.toEqual([]);

  files["/far.yaml"] = orders.replaceAll('"#/components', `"${await serve(() => expect.unreachable())}/a#/components`);
  await expect(load(`${url}/far.yaml`)).rejects.toThrow("only with --allow-remote-refs");
  await expect(load(`${url}/none`)).rejects.toThrow(`${url}/none  cannot be fetched: the server answered 404`);
  await expect(load(`${url}/page`)).rejects.toThrow("this is a web page");
  await expect(load(url.replace("//", "//me:hunter2@"))).rejects.toThrow(/^(?!.*hunter2).*no login/);
});

test("--check sees a changed key of livespec.yaml", async () => {
  const project = createProject({ "api.yaml": orders, "livespec.yaml": "openapi: api.yaml\nout: out\n" });
  await generate({ contract: project.root });
  project.write("livespec.yaml", "openapi: api.yaml\nout: out\nlive: true\n");
  expect((await generate({ contract: project.root, check: true })).drift).toMatchObject([
    { file: project.path("out/mock.ts") },
  ]);
});
