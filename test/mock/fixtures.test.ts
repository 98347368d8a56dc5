import { expect, test } from "vitest";
import { startMock } from "../../generated/subman/index.js";
import { apiAt } from "../support/api.js";
import { createProject } from "../support/project.js";
import { startSubman } from "../support/subman.js";

const startWith = (text: string | Buffer) => startSubman({ fixtures: createProject().write("data.yaml", text) });

test("collections come in any order, and a record may refer to a later one", async () => {
  const api = await startWith(`
/realm/a/subscriber: [{ id: 1+s, serviceStatus: enabled, subscriberGroup: ["https://prod.example/group/g"] }]
/realm: [{ id: a }]
/group: [{ id: g, createTimestamp: 20200101000000Z }]
/service: [{ id: s }]
/client:
`);
  expect((await api.get("/realm/a/subscriber/1+s")).body.subscriberGroup).toEqual([`${api.url}/group/g`]);
});

test("unquoted text keeps its spelling, in UTF-16 with CR LF too", async () => {
  const text =
    "\uFEFF/realm:\r\n  - id: 0123\r\n    description: 1.10\r\n  - { id: 2026-01-05, description: true }\r\n";
  expect((await (await startWith(Buffer.from(text, "utf16le"))).get("/realm")).body).toEqual([
    { id: "0123", description: "1.10" },
    { id: "2026-01-05", description: "true" },
  ]);
});

test.for([
  ["/realm:\n  - id: a\n   x: 1\n", "3:1  invalid YAML"],
  ["- a\n", "1:1  fixtures must map"],
  ["/relam: []\n", '1:1  /relam is not a collection of this contract. Did you mean "/realm"?'],
  ["/realm: {}\n", "1:1  /realm must hold a list"],
  ["/realm: [a]\n", "1:10  a record must be a mapping"],
  ["/realm:\n  - description: x\n", "2:5  id is required"],
  ["/realm:\n  - id: a\n  - id: a\n", "3:9  id is taken"],
  ["/realm:\n  - id: a\n    colour: red\n", "3:13  colour is not a known field"],
  [
    "/realm:\n  - id: a\n    serviceProfile: /service/s/profile/p\n",
    "3:21  serviceProfile points at /service/s/profile/p, which does not exist",
  ],
  ["/realm: []\n/realm/a/subscriber: []\n", "2:1  /realm/a does not exist"],
  ["/realm: [*a]\n", "1:10  the alias *a has no anchor"],
  [
    '{\n  "/client": [\n    { "id": "192.0.2.1", "radiusClientRequireMa": "yes" }\n  ]\n}',
    "3:51  radiusClientRequireMa must be of type boolean",
  ],
])("a broken fixture gets its place and cause (%#)", async ([text, message]) => {
  await expect(startWith(text)).rejects.toThrow(`data.yaml:${message}`);
});

test("startMock takes the contract's fixtures, others or none, and instances share nothing", async () => {
  const mocks = await Promise.all([
    startMock(),
    startMock(),
    startMock({ empty: true }),
    startMock({ fixtures: { "/service": [{ id: "s" }] } }),
  ]);
  const apis = mocks.map(({ url }) => apiAt(url));
  await apis[0].post("/service", { id: "new" });
  expect(await Promise.all(apis.map((api) => api.ids("/service")))).toEqual([
    ["fixedLine", "new", "voice"],
    ["fixedLine", "voice"],
    [],
    ["s"],
  ]);
  await Promise.all(mocks.map((mock) => mock.stop()));
  await expect(startMock({ fixtures: { "/realm": [{}] } })).rejects.toThrow(
    'fixtures["/realm"][0]["id"]  id is required',
  );
});
