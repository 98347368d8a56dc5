import { expect, test } from "vitest";
import { loadContract } from "../../generator/index.js";
import { apiAt, summary } from "../support/api.js";
import { contractOf, inPath, json, mockOf, object, openapi, text } from "../support/contracts.js";
import { startCli } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { startSubman } from "../support/subman.js";

const crud = (name: string, record: object, idSchema: object = text) => ({
  [`/${name}`]: {
    get: { responses: { 200: json({ type: "array", items: record }) } },
    post: { requestBody: json(record), responses: { 201: json(record) } },
  },
  [`/${name}/{id}`]: {
    parameters: [inPath("id", idSchema)],
    get: { responses: { 200: json(record), 404: { description: "" } } },
  },
});
const pet = (fields: object, required: string[] = []) => object({ id: text, ...fields }, ["id", ...required]);

test("mock --watch follows a referred file, keeps the data, and outlives a broken edit", async () => {
  const project = createProject({
    "api.json": JSON.stringify(openapi(crud("pets", { $ref: "pet.json" }))),
    "pet.json": JSON.stringify(pet({ name: text })),
  });
  const cli = startCli(["mock", "api.json", "--watch", "-p", "0", "--ldap-port", "0"], { cwd: project.root });
  const api = apiAt((await cli.waitFor(/listening on (\S+)\n/))[1]);
  await api.post("/pets", { id: "a", name: "Rex" });

  project.write("pet.json", '{ "$ref": "#/nowhere" }');
  await cli.waitFor(/pet\.json:1:\d+ .*nowhere.*\nThe last good contract goes on serving/);
  expect((await api.post("/pets", { id: "b", name: "Bartholomew" })).status).toBe(201);

  project.write("pet.json", JSON.stringify(pet({ name: text, age: { type: "integer" } })));
  await cli.waitFor(/Reloaded/);
  expect((await api.post("/pets", { id: "c", age: "old" })).status).toBe(400);
  expect(await api.ids("/pets")).toEqual(["a", "b"]);
  cli.child.kill("SIGINT");
  expect((await cli.exited).code).toBe(0);
});

test("records that stop fitting, or lose their collection, come back whole", async () => {
  const warnings: string[] = [];
  const first = openapi(crud("pets", pet({ size: text })));
  const api = await mockOf(first, { onWarning: (warning) => warnings.push(warning) });
  const reload = async (document: object) => api.mock.reload(await contractOf(document));
  await api.post("/pets", { id: "a", size: "large" });

  await reload(openapi(crud("pets", pet({ size: { const: 3 } }, ["size"]))));
  expect((await api.get("/pets")).body).toEqual([{ id: "a", size: 3 }]);
  await reload(openapi(crud("pets", pet({ id: { type: "integer" } }), { type: "integer" })));
  expect((await api.get("/pets")).body).toEqual([]);
  expect(warnings).toEqual([
    expect.stringMatching(/\/pets got made-up values.*\/pets\/a: size must be 3/),
    expect.stringMatching(/\/pets are hidden.*\/pets\/a: id must be of type integer/),
  ]);
  await reload(openapi(crud("toys", pet({}))));
  expect([(await api.get("/pets")).status, (await api.post("/toys", { id: "t" })).status]).toEqual([404, 201]);
  await reload(first);
  expect((await api.get("/pets")).body).toEqual([{ id: "a", size: "large" }]);
});

test("cookies and references outlive a reload, and fixtures that do not load refuse it", async () => {
  const api = await startSubman();
  const loaded = await loadContract({ contract: "subman" });
  const stream = await api.live("/group");
  await expect(api.mock.reload({ ...loaded, fixtures: { "/nothing": [] } })).rejects.toThrow("not a collection");
  await api.post("/group", { id: "early" });
  const [{ id: cookie }] = await stream.take(1);

  await api.mock.reload({ ...loaded, fixtures: { "/group": [{ id: "only" }] } });
  await expect(stream.untilEnd()).rejects.toThrow("aborted");
  await api.rename("/group/residential", "homes");
  const resumed = await api.subscribe("/group", cookie);
  expect(summary(await resumed.untilReady())).toEqual(["delete residential", "add homes", "ready"]);
  const dumped = JSON.stringify(api.mock.control.dump());
  expect([dumped.includes("/group/homes"), dumped.includes("/group/residential")]).toEqual([true, false]);

  await api.mock.control.reset();
  expect(await api.ids("/group")).toEqual(["only"]);
});

test.for([
  ["semp", "/SEMP/v2/config/msgVpns/default", { enabled: false }],
  ["ditto", "/api/2/things/org.example:new", { attributes: { a: 1 } }],
] as const)("reloading %s as it is changes no record", async ([name, path, body]) => {
  const loaded = await loadContract({ contract: name });
  const { mock } = await mockOf(name, { fixtures: loaded.fixtures });
  const api = apiAt(new URL(mock.url).origin);
  for (let round = 0; round < 2; round++) expect((await api.put(path, body)).status).toBeLessThan(300);
  const { head } = mock.store.directory.log;
  await mock.reload(loaded);
  expect([mock.store.directory.log.head, (await api.get(path)).status]).toEqual([head, 200]);
});
