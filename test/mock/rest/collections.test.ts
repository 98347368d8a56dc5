import { expect, test } from "vitest";
import { inPath, json, mockOf, object, openapi, text } from "../../support/contracts.js";
import { ldapAt, suffix } from "../../support/ldap.js";
import { corpusFile } from "../../support/outside.js";
import { ownContract } from "../../support/own-contracts.js";
import { shopApi } from "../../support/shop-api.js";

test("reads reflect writes, and the server fills in generated fields", async () => {
  const api = await mockOf(shopApi);
  const created = await api.post("/books", { id: 99, title: "A", genre: "crime", size: { w: 1, h: 2 } });
  const book = {
    id: 1,
    title: "A",
    genre: "crime",
    inStock: true,
    size: { w: 1, h: 2 },
    createdAt: expect.stringMatching(/^20.*Z$/),
  };
  expect(created).toMatchObject({ status: 201, headers: { location: "/v1/books/1" }, body: book });
  expect((await api.patch("/books/1", { genre: null, size: { h: 3 } })).status).toBe(204);
  await api.patch("/books/1", [{ op: "replace", path: "/title", value: "B" }]);
  expect((await api.get("/books/1")).body).toEqual({
    ...created.body,
    title: "B",
    genre: undefined,
    size: { w: 1, h: 3 },
  });
  expect((await api.patch("/books/1", [{ op: "remove", path: "/title" }])).body).toEqual({
    code: 400,
    message: "title is required",
  });
  expect((await api.put("/books/1", { title: "C" })).body).toEqual({
    id: 1,
    title: "C",
    inStock: true,
    createdAt: created.body.createdAt,
  });
  expect((await api.delete("/books/1")).status).toBe(204);
  expect(await api.get("/books/1")).toMatchObject({
    status: 404,
    body: { code: 404, message: "/books/1 does not exist" },
  });
  expect((await api.put("/books/1", { title: "C" })).status).toBe(404);
  expect((await api.post("/books", { title: "D" })).body.id).toBe(2);
});

test("a list has its envelope, filters and pages, and ids go on after the fixtures'", async () => {
  const api = await mockOf(shopApi, {
    fixtures: { "/books": [1, 2, 3].map((id) => ({ id, title: "T", genre: id === 2 ? "crime" : "poetry" })) },
  });
  const page = async (query: string) => {
    const { items, ...rest } = (await api.get(`/books?${query}`)).body;
    return { ids: items.map(({ id }: any) => id), ...rest };
  };
  expect(await page("")).toEqual({ ids: [1, 2, 3], total: 3, next: null });
  expect(await page("genre=poetry&limit=1&offset=1")).toEqual({ ids: [3], total: 2, next: null });
  expect((await api.post("/books", { title: "T" })).body.id).toBe(4);
});

test("a nested collection has its own envelopes and id, and goes with its parent", async () => {
  const api = await mockOf(shopApi);
  expect((await api.post("/books/1/reviews", { review: { stars: 5 } })).status).toBe(404);
  for (const title of ["A", "B"]) await api.post("/books", { title });
  const { status, body } = await api.post("/books/1/reviews", { review: { stars: 5, email: "only in the request" } });
  expect([status, body]).toEqual([
    200,
    { data: { review_id: expect.stringMatching(/^[\da-f-]{36}$/), stars: 5, likes: 0 } },
  ]);
  expect((await api.get(`/books/1/reviews/${body.data.review_id}`)).body).toEqual(body);
  expect([(await api.get("/books/1/reviews")).body, (await api.get("/books/2/reviews")).body]).toEqual([
    { data: [body.data] },
    { data: [] },
  ]);
  const overLdap = async (anonymous: boolean) =>
    JSON.stringify(await (await ldapAt(api.mock.ldapUrl, { anonymous })).entries(suffix)).includes(
      "only in the request",
    );
  expect([await overLdap(false), await overLdap(true)]).toEqual([true, false]);
  await api.delete("/books/1");
  expect((await api.get("/books/1/reviews")).status).toBe(404);
});

test("a client-made id is taken once, below a parameter that names no collection", async () => {
  const api = await mockOf(shopApi);
  const user = { name: "a/b", password: "secret" };
  const statuses = await Promise.all(
    Array.from({ length: 10 }, async () => (await api.post("/admin/t1/users", user)).status),
  );
  expect(statuses.sort()).toEqual([201, ...Array(9).fill(409)]);
  expect((await api.post("/admin/t2/users", user)).status).toBe(201);
  const anyone = await ldapAt(api.mock.ldapUrl, { anonymous: true });
  expect(
    await anyone.entries(`ou=admin/t1/users,${suffix}`, { scope: "one", attributes: ["livespecName", "password"] }),
  ).toMatchObject([{ livespecName: "a/b", password: [] }]);
  expect((await api.delete("/admin/t1/users/a%2Fb")).body).toEqual({ name: "a/b" });
  expect([(await api.get("/admin/t1/users/a%2Fb")).status, (await api.get("/admin/t2/users/a%2Fb")).status]).toEqual([
    404, 200,
  ]);
  expect(await api.get("/admin/t1/users/never"), "the contract has no 404").toMatchObject({
    status: 200,
    body: { name: expect.any(String) },
  });
});

test("x-livespec corrects a guess, and the mock says what is stateful", async () => {
  const paths = shopApi.paths as any;
  const corrected = {
    ...shopApi,
    paths: {
      ...paths,
      "/books/{bookId}/reviews": { ...paths["/books/{bookId}/reviews"], "x-livespec": { stateful: false } },
    },
  };
  const api = await mockOf(corrected);
  expect((await api.get("/books/7/reviews")).body.data).toHaveLength(1);
  expect(api.mock.notes).toEqual(
    expect.arrayContaining(["stateful  POST   /v1/books", "5 other operations answer from examples and schemas."]),
  );
});

test("x-livespec can name the id and the envelopes", async () => {
  const note = { type: "object", properties: { ref: { type: "string" }, id: { type: "string" } } };
  const body = (schema: object) => ({
    description: "",
    content: {
      "application/json": { schema: { type: "object", properties: { id: { type: "string" }, payload2: schema } } },
    },
  });
  const paths = {
    "/notes": {
      "x-livespec": { id: { field: "ref" }, envelope: { item: "payload2" } },
      post: { requestBody: body(note), responses: { 201: body(note) } },
    },
    "/notes/{n}": { get: { responses: { 200: body(note), 404: { description: "" } } } },
  };
  const api = await mockOf({ ...shopApi, paths });
  await api.post("/notes", { payload2: { ref: "r", id: "other" } });
  expect((await api.get("/notes/r")).body.payload2).toEqual({ ref: "r", id: "other" });
});

test("a collection with PUT on itself, and a search in place of a listing, remembers a record", async () => {
  const api = await mockOf(ownContract("workshop.yaml"));
  const { body: repair } = await api.post("/repair", { bicycle: "Racer", faults: [], stage: "done" });
  await api.put("/repair", { ...repair, bicycle: "Tourer" });
  expect((await api.get(`/repair/${repair.id}`)).body).toEqual({ id: 1, bicycle: "Tourer", faults: [], stage: "done" });
  expect([await api.ids("/repair/atStage?stage=done"), await api.ids("/repair/atStage?stage=stand")]).toEqual([
    [1],
    [],
  ]);
  await api.delete("/repair/1");
  expect((await api.get("/repair/1")).status).toBe(404);
});

test("a collection with named envelopes, slugs and a schema for each operation remembers a record", async () => {
  const api = await mockOf(ownContract("recipes.yaml"));
  const draft = { title: "Leek and Potato", teaser: "t", method: "m", ingredients: ["leek"] };
  expect((await api.post("/recipes", { recipe: draft })).body.recipe).toMatchObject({
    ...draft,
    slug: "leek-and-potato",
    timesCooked: 0,
  });
  await api.put("/recipes/leek-and-potato", { recipe: { method: "new" } });
  expect((await api.get("/recipes/leek-and-potato")).body.recipe).toMatchObject({ ...draft, method: "new" });
  expect((await api.get("/recipes")).body).toMatchObject({ recipesCount: 1, recipes: [{ slug: "leek-and-potato" }] });
  await api.delete("/recipes/leek-and-potato");
  expect((await api.get("/recipes/leek-and-potato")).status).toBe(404);
});

test("Petstore remembers a pet", async (context) => {
  const api = await mockOf(corpusFile(context, "petstore3/openapi.yaml"));
  const { body: pet } = await api.post("/pet", { name: "Rex", photoUrls: [], status: "sold" });
  await api.put("/pet", { ...pet, name: "Max" });
  expect((await api.get(`/pet/${pet.id}`)).body).toEqual({ id: 1, name: "Max", photoUrls: [], status: "sold" });
  expect([await api.ids("/pet/findByStatus?status=sold"), await api.ids("/pet/findByStatus?status=pending")]).toEqual([
    [1],
    [],
  ]);
  await api.delete("/pet/1");
  expect((await api.get("/pet/1")).status).toBe(404);
});

test("RealWorld remembers an article", async (context) => {
  const api = await mockOf(corpusFile(context, "realworld/openapi.yml"));
  const draft = { title: "How to Train", description: "d", body: "b", tagList: ["t"] };
  expect((await api.post("/articles", { article: draft })).body.article).toMatchObject({
    ...draft,
    slug: "how-to-train",
    favoritesCount: 0,
  });
  await api.put("/articles/how-to-train", { article: { body: "new" } });
  expect((await api.get("/articles/how-to-train")).body.article).toMatchObject({ ...draft, body: "new" });
  expect((await api.get("/articles")).body).toMatchObject({ articlesCount: 1, articles: [{ slug: "how-to-train" }] });
  await api.delete("/articles/how-to-train");
  expect((await api.get("/articles/how-to-train")).status).toBe(404);
});

const named = object({ id: { type: "integer" }, username: text }, ["username"]);
const usersAt = (item: string, parameter: object) =>
  openapi({
    "/users/": {
      post: { requestBody: json(named), responses: { 201: json(named) } },
      get: {
        requestBody: { required: true, ...json(text) },
        responses: { 200: json({ type: "array", items: named }) },
      },
    },
    [item]: { get: { parameters: [parameter], responses: { 200: json(named), 404: { description: "" } } } },
  });

test("a field called id that is not the id survives LDAP, and a GET may have a body", async () => {
  const api = await mockOf(usersAt("/users/{username}/", inPath("username")));
  await api.post("/users/", { id: 7, username: "ann" });
  await (await ldapAt(api.mock.ldapUrl)).change(`id=ann,ou=users,${suffix}`, "replace", "description");
  expect((await api.send("GET", "/users/", '"any"', { "content-length": "5" })).body).toEqual([
    { id: 7, username: "ann" },
  ]);
});

test("where no id fits, a create is answered from the contract, with a warning", async () => {
  const warnings: string[] = [];
  const api = await mockOf(usersAt("/users/{ref}", inPath("ref", { ...text, format: "uuid" })), {
    onWarning: (warning) => warnings.push(warning),
  });
  expect((await api.post("/users", { username: "ann" })).status).toBe(201);
  expect(warnings).toEqual([expect.stringContaining("no id fits /users/{ref}")]);
});

test("an answer that is only an acknowledgement tells the id and the success", async () => {
  const done = json(object({ success: { type: "boolean" }, todoId: text, message: text }, ["success", "message"]));
  const todo = json(object({ _id: text, title: text }));
  const api = await mockOf(
    openapi({
      "/todos": { post: { requestBody: todo, responses: { 200: done } } },
      "/todos/{todoId}": { get: { responses: { 200: todo } } },
    }),
  );
  expect((await api.post("/todos", { title: "t" })).body).toEqual({
    success: true,
    todoId: "1",
    message: expect.any(String),
  });
  expect((await api.get("/todos/1")).body).toEqual({ _id: "1", title: "t" });
});

test("a free-form value comes back exactly as it was put", async () => {
  const any = json({ type: "object" });
  const api = await mockOf(
    openapi({
      "/values/{key}": {
        put: { requestBody: any, responses: { 204: { description: "" } } },
        get: { responses: { 200: any } },
      },
    }),
  );
  await api.put("/values/a", { id: 5, list: [] });
  expect((await api.get("/values/a")).body).toEqual({ id: 5, list: [] });
});

test("a read may be a union, null stays null, pages may start at zero, and all means all", async () => {
  const note = { anyOf: [text, { type: "null" }] };
  const ticket = object({ id: text, note, state: { enum: ["open"] } }, ["id", "note"]);
  const parameters = Object.entries({
    page: { type: "integer", default: 0 },
    limit: { type: "integer" },
    state: { enum: ["open", "all"] },
  }).map(([name, schema]) => ({ name, in: "query", schema }));
  const write = { requestBody: json(object({ note })), responses: { 200: json(ticket) } };
  const either = json({ anyOf: [ticket, object({ id: text, deleted: { const: true } }, ["id", "deleted"])] });
  const api = await mockOf(
    openapi({
      "/tickets": { post: write, get: { parameters, responses: { 200: json({ type: "array", items: ticket }) } } },
      "/tickets/{id}": { get: { responses: { 200: either } }, patch: write },
    }),
  );
  expect((await api.post("/tickets", {})).body).toEqual({ id: "1", note: null });
  await api.post("/tickets", { note: "x" });
  await api.patch("/tickets/2", { note: null });
  expect((await api.get("/tickets/2")).body).toEqual({ id: "2", note: null });
  expect(await api.ids("/tickets?state=all&limit=1&page=1")).toEqual(["2"]);
});
