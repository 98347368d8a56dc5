import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadContract } from "../../generator/index.js";
import { explain } from "../../generator/load/explain.js";
import { contractOf, inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";
import { runCli, startCli } from "../support/processes.js";
import { createProject } from "../support/project.js";

const integer = { type: "integer" };
const query = (name: string, schema: object = text) => ({ name, in: "query", schema });
const body = { content: { "application/json": { schema: ref("Toy") } } };
const missing = { 404: json(object({ code: integer, message: text, why: text })) };

/** Each of `stated` is the `x-livespec` of the operation with that name, or of the collection. */
function toys(stated: Record<string, unknown> = {}) {
  const operation = (operationId: string, rest: object) => ({
    operationId,
    "x-livespec": stated[operationId],
    ...rest,
  });
  const [parameters, toy] = [[inPath("toyId")], { 200: json(ref("Toy")), ...missing }];
  const page = object({ data: { type: "array", items: ref("Toy") }, total: integer, found: integer });
  return openapi(
    {
      "/toys": {
        "x-livespec": stated.collection,
        get: operation("listToys", {
          parameters: [query("limit", integer), query("howMany", integer), query("colour"), query("hue")],
          responses: { 200: json(page) },
        }),
        post: operation("createToy", { requestBody: body, responses: { 201: json(ref("Toy")) } }),
      },
      "/toys/{toyId}": {
        get: operation("getToy", { parameters, responses: toy }),
        put: operation("putToy", { parameters, requestBody: body, responses: toy }),
      },
      "/toys/{toyId}/paint": { post: operation("paintToy", { parameters, requestBody: body, responses: toy }) },
    },
    { Toy: object({ id: text, colour: text, createdAt: { ...text, format: "date-time" }, born: integer }) },
  );
}
const fixtures = { "/toys": ["red", "red", "blue"].map((colour, index) => ({ id: `t${index}`, colour })) };
const projectOf = (document: object) => createProject({ "api.json": JSON.stringify(document, null, 1) });

test("explain prints each guess as the x-livespec that would state it, with its reason", async () => {
  const project = projectOf(toys());
  const { code, stdout } = await runCli(["explain", "api.json", "--json", "out/found.json"], { cwd: project.root });
  expect(code).toBe(0);
  for (const line of [
    /^Dialect: rest, because/m,
    /^Collection \/toys, with records at \/toys\/\{toyId\}$/m,
    /^ +field: id +# it is the usual name of an id$/m,
    /^ {2}GET \/toys \(listToys\)\n +role: list +# it is a GET on the collection\n +paging:\n +size: \[limit\] +# /m,
    /# ignored, as neither filters nor paging: howMany, hue$/m,
    /POST \/toys\/\{toyId\}\/paint \(paintToy\)\n +role: action +# it is done to one record/,
    /^ {2}404 of getToy, putToy, paintToy\n +fills:\n +"404":\n +\/code: status/m,
  ])
    expect(stdout).toMatch(line);
  const overlay = stdout.slice(stdout.indexOf("  overlay: 1.0.0"));
  expect(parse(overlay).actions).toEqual([
    { target: "$.paths['/toys']", update: { "x-livespec": { id: { field: "id" } } } },
  ]);
  expect(JSON.parse(readFileSync(project.path("out/found.json"), "utf8")).operations[0]).toMatchObject({
    name: "listToys",
    collection: "/toys",
    target: "$.paths['/toys'].get",
    findings: expect.arrayContaining([expect.objectContaining({ key: ["filters", "colour"], value: "colour" })]),
  });

  const refused = await runCli(["explain", "api.json", "--json", "api.json"], { cwd: project.root });
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining("part of the contract")]);
  expect(JSON.parse(readFileSync(project.path("api.json"), "utf8"))).toEqual(toys());
});

test("stating every finding in an overlay gives the same contract", async () => {
  const project = projectOf(toys());
  const options = { contract: project.path("api.json") };
  const { collections, operations } = (await explain(options)).explanation;
  const actions = [...collections, ...operations].flatMap(({ target, findings }) =>
    findings.map(({ key, value }) => ({
      target,
      update: ["x-livespec", ...key].reduceRight((inner, name) => ({ [name]: inner }), value),
    })),
  );
  expect(actions.length).toBeGreaterThan(15);
  const overlay = [project.write("overlay.json", JSON.stringify({ overlay: "1.0.0", actions }))];
  expect(await loadContract({ ...options, overlay })).toEqual(await loadContract(options));
  const restated = (await explain({ ...options, overlay })).explanation;
  const guessed = [...restated.collections, ...restated.operations].flatMap(({ findings }) => findings);
  expect(guessed.filter(({ isStated }) => !isStated)).toEqual([]);
});

test("x-livespec changes how a listing pages, filters and counts", async () => {
  const listToys = {
    paging: { size: "howMany" },
    filters: { hue: { field: "colour", any: "*" }, colour: false },
    fills: { 200: { "/found": "total", "/total": false } },
  };
  const api = await mockOf(toys({ listToys }), { fixtures });
  expect((await api.get("/toys?howMany=1&hue=red")).body).toEqual({ data: [{ id: "t0", colour: "red" }], found: 2 });
  expect((await api.get("/toys?limit=1&colour=red&hue=*")).body.data).toHaveLength(3);
});

test("x-livespec changes roles, writes, generated fields and error bodies", async () => {
  const stated = {
    collection: { generated: { born: "creationTime", createdAt: false } },
    paintToy: { role: "update", collection: "/toys" },
    putToy: { createsIfMissing: true },
    getToy: { fills: { 404: { "/why": "message", "/message": false } } },
    listToys: { role: "none" },
  };
  const api = await mockOf(toys(stated), { fixtures });
  const before = Math.floor(Date.now() / 1000);
  const { body: made } = await api.put("/toys/new", { colour: "green" });
  expect(made).toEqual({ id: "new", colour: "green", born: expect.toSatisfy((born) => born >= before) });
  await api.post("/toys/new/paint", { colour: "pink" });
  expect((await api.get("/toys/new")).body).toEqual({ ...made, colour: "pink" });
  expect((await api.get("/toys/gone")).body).toEqual({ code: 404, why: "/toys/gone does not exist" });
  expect((await api.get("/toys")).body.data).toHaveLength(1);
});

test.for<[Record<string, unknown>, string]>([
  [
    { listToys: { paging: { size: "howMan" } } },
    '"howMan" is not a query parameter of listToys. Did you mean "howMany"?',
  ],
  [{ listToys: { paging: { cursor: "howMany" } } }, '"cursor" is not a known key'],
  [
    { listToys: { filters: { hue: "color" } } },
    '"color" is not a field of the records in /toys. Did you mean "colour"?',
  ],
  [{ listToys: { fills: { 200: { "meta.total": "total" } } } }, 'Did you mean "/meta/total"?'],
  [{ listToys: { fills: { 201: {} } } }, '"201" is not a known key'],
  [
    { paintToy: { role: "update" } },
    '/toys/{toyId}/paint is not a collection of this contract. Name one with "collection"',
  ],
  [{ paintToy: { role: "list", collection: "/toys" } }, "its path parameters must be those of the collection"],
  [{ paintToy: { role: "edit" } }, '"role" must be one of'],
  [{ collection: { generated: { born: "now" } } }, "must be one of creationTime, updateTime, random"],
  [{ collection: { parentFields: { shopId: "colour" } } }, '"shopId" is not a parameter of /toys'],
])("a wrong statement is refused with its place (%#)", async ([stated, cause]) => {
  const { message } = await contractOf(toys(stated)).catch((error) => error);
  expect(message).toMatch(/api\.json:\d+:\d+/);
  expect(message).toContain(cause);
});

test("a key that has no effect on an operation gets a warning", async () => {
  const { warnings } = await contractOf(toys({ getToy: { paging: {} }, listToys: { filter: {} }, putToy: true }));
  expect(warnings).toEqual([
    expect.stringContaining('"filter" is not a key of x-livespec here, and is ignored. Did you mean "filters"?'),
    expect.stringContaining('"paging" does not apply'),
  ]);
});

test("a channel says why it is served or not, and x-livespec decides", async () => {
  const explained = async (sse?: boolean) => {
    const events = {
      asyncapi: "3.0.0",
      info: { title: "Events", version: "1" },
      servers: { broker: { host: "broker.example", protocol: "mqtt" } },
      channels: { news: { address: "/news", "x-livespec": { sse }, messages: { told: { payload: text } } } },
    };
    return (await explain({ contract: projectOf(events).path("api.json") })).explanation.channels[0];
  };
  expect(await explained()).toMatchObject({
    stream: undefined,
    target: "$.channels.news",
    findings: [
      { key: ["sse"], value: false, reason: "its protocol is mqtt" },
      { key: ["transports"], value: ["mqtt"] },
    ],
  });
  expect(await explained(true)).toMatchObject({
    stream: { request: "GET /news" },
    findings: [{ isStated: true }, { key: ["transports"] }],
  });
});

const stream = { responses: { 200: { description: "", content: { "text/event-stream": {} } } } };
test.for<[string, object]>([
  [
    "POST /rename and a subscribe parameter",
    {
      "/rename": {
        post: { requestBody: json(object({ url: text, id: text })), responses: { 204: { description: "" } } },
      },
      "/letters": { get: { parameters: [query("subscribe")], responses: { 200: json(text) } } },
    },
  ],
  ["streams of /things and /search/things", { "/things": { get: stream }, "/search/things": { get: stream } }],
])("an ordinary contract with %s is of no family", async ([, paths]) => {
  expect((await contractOf(openapi(paths))).contract.dialect).toBe("rest");
});

test.for([
  ["subman", ["--openapi", "specs/subman/openapi.yaml", "--asyncapi", "specs/subman/asyncapi.yaml"], "syncOp"],
  ["subman", ["specs/subman/openapi.yaml"], "copy_uri"],
  ["semp", ["specs/semp/config.yaml"], "/SEMP/v2/config"],
  ["ditto", ["--openapi", "specs/ditto/openapi.yaml", "--asyncapi", "specs/ditto/asyncapi.yaml"], "thingId"],
] as const)("the start-up says that %s was detected, and by what (%#)", async ([name, args, evidence]) => {
  const [, dialect, reason] = await startCli(["mock", ...args, "-p", "0", "--ldap-port", "0"]).waitFor(
    /Dialect: (\w+), because (.*)\n/,
  );
  expect([dialect, reason]).toEqual([name, expect.stringContaining(evidence)]);
});
