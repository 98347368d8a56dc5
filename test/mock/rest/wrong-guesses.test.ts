import { expect, test } from "vitest";
import { inPath, json, mockOf, object, openapi, ref, text } from "../../support/contracts.js";

// A request that its own schemas allow is not refused over what was guessed about its collection.

const uuid = { ...text, format: "uuid" };
const integer = { type: "integer" };
const aUuid = expect.stringMatching(/^[0-9a-f-]{36}$/);
const list = (items: object) => ({ get: { responses: { 200: json({ type: "array", items }) } } });
const write = (request: object, response: object, status = 201, more = {}) => ({
  requestBody: json(request),
  responses: { [status]: json(response), ...more },
});
const read = (record: object) => ({ get: { responses: { 200: json(record), 404: { description: "" } } } });
const titled = object({ title: text });

const apps = (id: object) =>
  openapi(
    {
      "/apps": { ...list(ref("App")), post: write(titled, ref("App")) },
      "/apps/{owner}/builds": {
        parameters: [inPath("owner")],
        ...list(ref("Build")),
        post: write(titled, ref("Build")),
      },
      "/apps/{owner}/builds/{id}": { parameters: [inPath("owner"), inPath("id", integer)], ...read(ref("Build")) },
    },
    { App: object({ id, title: text }), Build: object({ id: integer, title: text }) },
  );

test.for([uuid, integer, { ...text, pattern: "^app_[0-9a-f]{16}$" }])(
  "a parent's id in the URL need not fit %j, and is still found after a dump",
  async (id) => {
    const api = await mockOf(apps(id));
    expect(await api.post("/apps/abc/builds", { title: "one" })).toMatchObject({
      status: 201,
      headers: { location: "/apps/abc/builds/1" },
    });
    const again = await mockOf(apps(id), { fixtures: api.mock.control.dump(), seed: 7 });
    for (const { get } of [api, again]) {
      expect((await get("/apps/abc/builds")).body).toEqual([{ id: 1, title: "one" }]);
      expect((await get("/apps/xyz/builds")).body).toEqual([]);
      expect((await get("/apps/abc/builds/2")).body.detail).toBe("/apps/abc/builds/2 does not exist");
    }
  },
);

test("where no id can stand for the parent's, the contract answers, with a warning", async () => {
  const warnings: string[] = [];
  const api = await mockOf(apps({ enum: ["web", "ios"] }), { onWarning: (warning) => warnings.push(warning) });
  expect((await api.post("/apps/abc/builds", { title: "one" })).status).toBe(201);
  expect(warnings).toEqual([expect.stringContaining("nothing is stored")]);
  expect((await api.get("/apps")).body).toEqual([]);
});

test("a PUT may name a record by text that its id field cannot hold", async () => {
  const note = object({ id: uuid, title: text });
  const api = await mockOf(
    openapi({ "/notes/{id}": { parameters: [inPath("id")], ...read(note), put: write(titled, note) } }),
  );
  const { body } = await api.put("/notes/first", { title: "one" });
  expect(body).toEqual({ id: aUuid, title: "one" });
  expect([(await api.get("/notes/first")).body, (await api.get(`/notes/${body.id}`)).body]).toEqual([body, body]);
  expect((await api.get("/notes/second")).status).toBe(404);
});

test("a create whose id the URL would refuse gets another", async () => {
  const note = object({ id: text });
  const api = await mockOf(
    openapi({
      "/notes": { post: write(note, note) },
      "/notes/{id}": { parameters: [inPath("id", uuid)], ...read(note) },
    }),
  );
  const { body } = await api.post("/notes", { id: "first" });
  expect((await api.get(`/notes/${body.id}`)).body).toEqual({ id: aUuid });
});

test("a PUT on the collection goes by a read-only id, and is answered when it has none", async () => {
  const trip = object({ id: { ...integer, readOnly: true }, title: text });
  const api = await mockOf(
    openapi({
      "/trips": { post: write(trip, trip), put: write(trip, trip, 200, { 404: { description: "" } }) },
      "/trips/{id}": { parameters: [inPath("id", integer)], ...read(trip) },
    }),
  );
  await api.post("/trips", { title: "one" });
  await api.put("/trips", { id: 1, title: "two" });
  expect((await api.put("/trips", { title: "three" })).status).toBe(200);
  expect((await api.put("/trips", { id: 2 })).status).toBe(404);
  expect((await api.get("/trips/1")).body).toEqual({ id: 1, title: "two" });
});

test("a record that its own schema refuses is answered from the contract, and may have children", async () => {
  // The outer schema takes every field of the inner one for an additional property.
  const site = { allOf: [object({ name: text })], additionalProperties: { type: "object" } };
  const notFound = { 404: { description: "" } };
  const api = await mockOf(
    openapi({
      "/sites/{name}": { parameters: [inPath("name")], ...read(site), put: write(site, site) },
      "/sites/{name}/pages/{id}": {
        parameters: [inPath("name"), inPath("id")],
        ...read(titled),
        put: write(titled, titled, 201, notFound),
      },
    }),
  );
  expect((await api.put("/sites/a", {})).status).toBe(201);
  expect((await api.get("/sites/a")).status).toBe(200);
  expect((await api.put("/sites/a/pages/1", {})).status).toBe(201);
  expect((await api.get("/sites/b")).status).toBe(404);
});

test.for([titled, object({ id: { type: "array", items: integer }, title: text })])(
  "Location tells an id that the body %j cannot",
  async (note) => {
    const api = await mockOf(
      openapi({
        "/notes": { post: write(titled, note, 200) },
        "/notes/{id}": { parameters: [inPath("id")], ...read(note) },
      }),
    );
    const { headers } = await api.post("/notes", { title: "one" });
    expect((await api.get(headers.location!)).body).toEqual({ title: "one" });
  },
);

test("a list of steps is a JSON Patch in any case of letters, and another format is no error", async () => {
  const note = object({ id: integer, title: text });
  const steps = { type: "array", items: object({ op: text, path: text, value: text }) };
  const api = await mockOf(
    openapi({
      "/notes": { post: write(titled, note) },
      "/notes/{id}": { parameters: [inPath("id", integer)], ...read(note), patch: write(steps, note, 200) },
    }),
  );
  await api.post("/notes", { title: "one" });
  expect((await api.patch("/notes/1", [{ op: "Replace", path: "/title", value: "two" }])).body.title).toBe("two");
  expect((await api.patch("/notes/1", [{ op: "append", path: "title", value: "s" }])).body.title).toBe("two");
});
