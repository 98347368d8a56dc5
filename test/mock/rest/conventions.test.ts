import { expect, test } from "vitest";
import { apiOf } from "../../support/api-of.js";
import { inPath, mockOf, object, ref, text } from "../../support/contracts.js";
import { corpusFile } from "../../support/outside.js";

const integer = { type: "integer" };
const many = (items: object) => ({ type: "array", items });

const toy = object({ id: text, name: text, colour: text });
test.for<[string, string[], (id: string) => object]>([
  [
    "verbs after a slash",
    ["POST /toys/create", "GET /toys/json", "GET /toys/{id}/json", "POST /toys/{id}/update", "DELETE /toys/{id}"],
    () => ({}),
  ],
  [
    "verbs before the id",
    ["POST /toys/add", "GET /toys/list", "GET /toys/get/{id}", "PUT /toys/edit/{id}", "POST /toys/delete/{id}"],
    () => ({}),
  ],
  [
    "a suffix",
    ["POST /toys.json", "GET /toys.json", "GET /toys/{id}.json", "POST /toys/{id}.json", "DELETE /toys/{id}.json"],
    () => ({}),
  ],
  [
    "ids in the body",
    ["POST /toys.create", "POST /toys.list", "POST /toys.info", "POST /toys.update", "POST /toys.delete"],
    (id) => ({ toy_id: id }),
  ],
  [
    "joined verbs",
    ["POST /createToy", "POST /listToys", "POST /getToy", "POST /updateToy", "POST /deleteToy"],
    (id) => ({ toy_id: id }),
  ],
])("a record lives its life with %s", async ([, [create, list, read, update, remove], naming]) => {
  const named = Object.keys(naming("")).length > 0 ? { toy_id: text } : undefined;
  const api = await mockOf(
    apiOf({
      [create]: { body: object({ name: text }), answer: toy },
      [list]: { answer: many(toy) },
      [read]: { body: named && object(named), answer: toy },
      [update]: { body: object({ ...named, colour: text }), answer: toy },
      [remove]: { body: named && object(named) },
    }),
  );
  const call = (request: string, body?: object) =>
    api.send(request.split(" ")[0], request.split(" ")[1].replace("{id}", "1"), body);
  const one = named && naming("1");
  expect((await call(create, { name: "Kite" })).body).toEqual({ id: "1", name: "Kite" });
  await call(update, { ...one, colour: "red" });
  const changed = { id: "1", name: "Kite", colour: "red" };
  expect([(await call(read, one)).body, (await call(list)).body]).toEqual([changed, [changed]]);
  const dump = api.mock.control.dump();
  await call(remove, one);
  expect([(await call(read, one)).status, (await call(list)).body]).toEqual([404, []]);
  await api.mock.control.load(dump);
  expect((await call(read, one)).body).toEqual(changed);
});

test("a nested id names the record, also in fixtures, and in a dump that has an id of the mock's own", async () => {
  const pod = object({ metadata: object({ name: text }), image: text });
  const fixtures = { "/pods": [{ metadata: { name: "db" } }, { id: "1", metadata: { name: "old" } }] };
  const api = await mockOf(apiOf({ "POST /pods": { body: pod, answer: pod }, "GET /pods/{name}": { answer: pod } }), {
    fixtures,
  });
  await api.post("/pods", { metadata: { name: "web" } });
  for (const name of ["web", "db", "old"])
    expect((await api.get(`/pods/${name}`)).body).toEqual({ metadata: { name } });
  expect((await api.post("/pods", { metadata: { name: "web" } })).status).toBe(409);
});

test.for(["book", "booksId"])("a full name with a pattern is kept as it is spelled, at {%s}", async (parameter) => {
  const book = object({ name: { ...text, pattern: "^shelves/[^/]+/books/[^/]+$" }, title: text }, ["name"]);
  const api = await mockOf(
    apiOf({
      "POST /v1/shelves/{shelf}/books": { body: object({ name: text, title: text }), answer: book },
      [`GET /v1/shelves/{shelf}/books/{${parameter}}`]: { answer: book },
    }),
  );
  await api.post("/v1/shelves/a/books", { name: "shelves/a/books/kites", title: "Kites" });
  expect((await api.post("/v1/shelves/a/books", {})).body).toEqual({ name: "shelves/a/books/1" });
  expect((await api.get("/v1/shelves/a/books/kites")).body).toEqual({ name: "shelves/a/books/kites", title: "Kites" });
});

const [note, reply] = [ref("Note"), object({ id: integer, words: text })];
const pets = apiOf(
  {
    "POST /pets": { body: toy, answer: toy },
    "DELETE /pets/{id}": {},
    "POST /pets/{id}/notes": { body: note, answer: note },
    "GET /pets/{id}/notes": { answer: many(note) },
    "GET /pets/{id}/settings": { answer: object({ loud: { type: "boolean", default: false }, food: text }) },
    "PUT /pets/{id}/settings": { body: object({ food: text }) },
    "POST /notes": { body: note, answer: note },
    "GET /notes": { answer: many(note) },
    "GET /notes/{id}": { answer: note },
    "PATCH /notes/{id}": { body: note, answer: note },
    "DELETE /notes/{id}": {},
    "POST /notes/{id}/replies": { body: reply, answer: reply },
    "GET /notes/{id}/replies": { answer: many(reply) },
  },
  { Note: object({ id: integer, petId: text, text }) },
);

test("a child with a top-level path is one record at both", async () => {
  const api = await mockOf(pets, { fixtures: { "/pets": [{ id: "a" }, { id: "b" }] } });
  await api.post("/pets/a/notes", { text: "one" });
  await api.post("/pets/b/notes", { text: "two" });
  await api.post("/notes", { petId: "a", text: "three" });
  expect([await api.ids("/notes"), await api.ids("/pets/a/notes")]).toEqual([
    [1, 2, 3],
    [1, 3],
  ]);
  expect((await api.post("/notes/1/replies", { words: "yes" })).status).toBe(200);
  await api.patch("/notes/1", { text: "first" });
  expect((await api.get("/pets/a/notes")).body).toContainEqual({ id: 1, petId: "a", text: "first" });
  expect([await api.ids("/notes"), await api.ids("/notes/1/replies")]).toEqual([[1, 2, 3], [1]]);
  await Promise.all([api.delete("/notes/1"), api.delete("/pets/b")]);
  expect([await api.ids("/notes"), await api.ids("/pets/a/notes")]).toEqual([[3], [3]]);
  expect((await api.get("/notes/2")).status).toBe(404);
});

test("each record has its own singleton, which goes with it", async () => {
  const api = await mockOf(pets, { fixtures: { "/pets": [{ id: "a" }, { id: "b" }] } });
  await api.put("/pets/a/settings", { food: "fish" });
  expect((await api.get("/pets/a/settings")).body).toEqual({ loud: false, food: "fish" });
  expect((await api.get("/pets/b/settings")).body.food).not.toBe("fish");
  await api.delete("/pets/a");
  expect([(await api.get("/pets/a/settings")).status, (await api.put("/pets/z/settings", {})).status]).toEqual([
    404, 404,
  ]);
});

test("x-livespec states what no convention shows", async () => {
  const record = object({ key: object({ code: text }), phase: text, label: text, n: integer });
  const stating = (stated: object) => ({ "x-livespec": stated });
  const document: any = apiOf({
    "POST /crates": {
      body: object({ caption: text }),
      answer: record,
      more: stating({ inputs: { caption: "label" } }),
    },
    "GET /crates": {
      query: ["from", "many", "rank", "least"],
      answer: object({ rows: many(record), onward: text }),
      more: stating({
        paging: { after: "from", size: "many" },
        sort: { by: "rank" },
        filters: { least: { field: "key.code", match: "gte" } },
        fills: { 200: { "/onward": "nextToken" } },
      }),
    },
    "GET /crates/{x}": { answer: record },
    "POST /crates/{x}/zap": { answer: record, more: stating({ sets: { phase: "gone" }, counter: "n" }) },
  });
  document.paths["/crates"]["x-livespec"] = {
    id: { field: "key.code" },
    initial: { phase: "fresh" },
    aliases: ["label"],
    envelope: { list: "rows" },
  };
  const api = await mockOf(document);
  for (const caption of ["b", "a", "c"]) await api.post("/crates", { caption });
  expect((await api.post("/crates/a/zap")).body).toEqual({ key: { code: "2" }, phase: "gone", label: "a", n: 1 });
  const { onward } = (await api.get("/crates?many=1&rank=label&least=2")).body;
  expect((await api.get(`/crates?many=1&rank=label&least=2&from=${onward}`)).body).toEqual({
    rows: [{ key: { code: "3" }, phase: "fresh", label: "c" }],
  });
});

test("a repeated idempotency key makes one record, even when the requests race, until a reset", async () => {
  const more = { parameters: [{ name: "Idempotency-Key", in: "header", schema: text }] };
  const api = await mockOf(
    apiOf({ "POST /toys": { body: toy, answer: toy, more }, "GET /toys": { answer: many(toy) } }),
  );
  const create = (name: string) => api.send("POST", "/toys", { name }, { "idempotency-key": "k" });
  expect((await Promise.all([create("a"), create("a")])).map(({ body }) => body.id)).toEqual(["1", "1"]);
  expect([(await create("b")).status, await api.ids("/toys")]).toEqual([422, ["1"]]);
  await api.mock.control.reset();
  expect((await create("b")).body.name).toBe("b");
});

test("of two writes with the same If-Match, one wins", async () => {
  const more = { parameters: [inPath("id"), { name: "If-Match", in: "header", schema: text }] };
  const api = await mockOf(
    apiOf({ "PUT /toys/{id}": { body: toy, answer: toy, more }, "GET /toys/{id}": { answer: toy } }),
  );
  const put = (name: string, headers = {}) => api.send("PUT", "/toys/1", { name }, headers);
  expect((await put("a", { "if-match": "*" })).status).toBe(412);
  const { etag } = (await put("a", { "if-none-match": "*" })).headers;
  expect((await put("a", { "if-none-match": "*" })).status).toBe(412);
  const raced = await Promise.all(["b", "c"].map((name) => put(name, { "if-match": etag })));
  expect(raced.map(({ status }) => status).sort()).toEqual([200, 412]);
  expect((await api.get("/toys/1", { "if-none-match": etag! })).status).toBe(200);
});

test("a merge patch may leave out what is required, but not remove it, or break its type", async () => {
  const record = object({ id: text, name: text, size: integer }, ["name"]);
  const more = { requestBody: { content: { "application/merge-patch+json": { schema: record } } } };
  const api = await mockOf(
    apiOf({ "GET /toys/{id}": { answer: record }, "PATCH /toys/{id}": { answer: record, more } }),
    {
      fixtures: { "/toys": [{ id: "1", name: "a" }] },
    },
  );
  const patch = (body: object) =>
    api.send("PATCH", "/toys/1", body, { "content-type": "application/merge-patch+json" });
  expect((await patch({ size: 2 })).body).toEqual({ id: "1", name: "a", size: 2 });
  expect([(await patch({ name: null })).status, (await patch({ size: "big" })).status]).toEqual([400, 400]);
});

test("populate fills each collection with the same records for one seed, and its links resolve", async () => {
  const user = object({ id: integer, email: text }, ["id", "email"]);
  const order = object({ id: { ...text, format: "uuid" }, user_id: integer, owner: user }, ["id", "user_id", "owner"]);
  const document = apiOf(
    {
      "GET /orders": { answer: many(order) },
      "GET /orders/{id}": { answer: order },
      "GET /orders/{id}/notes": { answer: many(note) },
      "POST /orders/{id}/notes": { body: note, answer: note },
      "GET /users": { answer: many(user) },
      "GET /users/{id}": { answer: user },
    },
    { Note: object({ id: integer, order_id: text }) },
  );
  const [api, twin] = [await mockOf(document, { populate: 4 }), await mockOf(document, { populate: 4 })];
  const [orders, users] = [(await api.get("/orders")).body, (await api.get("/users")).body];
  expect([orders.length, new Set(users.map(({ email }: any) => email)).size]).toEqual([4, 4]);
  for (const { id, user_id, owner } of orders) {
    expect((await api.get(`/users/${user_id}`)).body.email).toMatch(/@example\./);
    expect(users).toContainEqual(owner);
    expect((await api.get(`/orders/${id}/notes`)).body.map(({ order_id }: any) => order_id)).toEqual([id, id, id, id]);
  }
  await api.mock.control.load({});
  await api.mock.control.reset();
  expect(api.mock.control.dump()).toEqual(twin.mock.control.dump());
  const beside = await mockOf(document, { populate: 2, fixtures: { "/users": [{ id: 50, email: "a@example.org" }] } });
  expect((await beside.get("/orders")).body.map(({ user_id }: any) => user_id)).toEqual([50, 50]);
  await expect(mockOf(document, { populate: 10_001 })).rejects.toThrow("from 0 to 10000");
});

test("RealWorld behaves as its front ends expect", async (context) => {
  const api = await mockOf(corpusFile(context, "realworld/openapi.yml"));
  const signUp = (username: string) =>
    api.post("/users", { user: { username, email: `${username}@example.org`, password: "secret" } });
  const [ann, bo] = [(await signUp("ann")).body.user, (await signUp("bo")).body.user];
  const as = ({ token }: any, method: string, path: string, body?: object) =>
    api.send(method, path, body, { authorization: `Token ${token}` });
  const logIn = (password: string) => api.post("/users/login", { user: { email: ann.email, password } });
  expect((await signUp("ann")).status).toBe(422);
  await as(ann, "PUT", "/user", { user: { bio: "Flies kites" } });
  expect((await as(ann, "GET", "/user")).body.user).toEqual({ ...ann, bio: "Flies kites" });
  expect((await as(bo, "GET", "/user")).body.user).toEqual(bo);
  expect([(await logIn("secret")).body.user.token, (await logIn("wrong")).status]).toEqual([ann.token, 401]);

  const profile = { username: "ann", bio: "Flies kites", image: ann.image, following: false };
  expect((await api.get("/profiles/ann")).body).toEqual({ profile });
  expect((await as(bo, "POST", "/profiles/ann/follow")).body.profile.following).toBe(true);
  expect((await as(bo, "DELETE", "/profiles/ann/follow")).body).toEqual({ profile });

  const write = (author: object, title: string, tagList?: string[]) =>
    as(author, "POST", "/articles", { article: { title, description: "d", body: "b", tagList } });
  expect((await write(ann, "On kites", ["wind", "toys"])).body.article).toMatchObject({
    slug: "on-kites",
    author: profile,
    favorited: false,
    favoritesCount: 0,
  });
  expect((await write(bo, "On balls")).body.article.tagList).toEqual([]);
  expect((await api.get("/tags")).body).toEqual({ tags: ["wind", "toys"] });
  expect((await api.get("/articles?tag=wind")).body).toMatchObject({
    articles: [{ slug: "on-kites" }],
    articlesCount: 1,
  });
  expect((await api.get("/articles?author=bo")).body.articles).toMatchObject([{ slug: "on-balls" }]);
  await as(bo, "POST", "/articles/on-kites/favorite");
  expect((await as(bo, "POST", "/articles/on-kites/favorite")).body.article).toMatchObject({
    favorited: true,
    favoritesCount: 1,
  });

  const { comment } = (await as(bo, "POST", "/articles/on-kites/comments", { comment: { body: "Nice" } })).body;
  expect(comment).toMatchObject({ body: "Nice", author: { username: "bo" } });
  expect((await api.get("/articles/on-kites/comments")).body).toEqual({ comments: [comment] });
  await as(bo, "DELETE", `/articles/on-kites/comments/${comment.id}`);
  expect((await api.get("/articles/on-kites/comments")).body).toEqual({ comments: [] });
});

test("a whole resource name leads to its record, whichever kind the one GET declares", async () => {
  const state = { enum: ["DRAFT", "PUBLISHED"] };
  const schemas = { Book: object({ name: text, uid: text, title: text }), Page: object({ name: text, state }) };
  const [book, page] = [ref("Book"), ref("Page")];
  const api = await mockOf(
    apiOf(
      {
        "POST /v1/{parent}/books": { body: book, answer: book, query: ["bookId"] },
        "GET /v1/{parent}/books": { answer: object({ books: many(book) }) },
        "POST /v1/{parent}:addPage": { body: object({ words: text }), answer: page },
        "GET /v1/{parent}/pages": { answer: object({ pages: many(page) }) },
        "POST /v1/shelves": { body: book, answer: book },
        "GET /v1/shelves": { answer: object({ shelves: many(book) }) },
        "GET /v1/{name}": { answer: page },
        "PATCH /v1/{name}": { body: book, answer: book },
        "DELETE /v1/{name}": {},
        "POST /v1/{name}:publish": { answer: page },
      },
      schemas,
    ),
  );
  await api.post("/v1/shelves", { title: "Top" });
  expect((await api.get("/v1/shelves/1")).body).toMatchObject({ name: "shelves/1", title: "Top" });
  const name = "shelves/a/books/pages";
  await api.post("/v1/shelves/a/books?bookId=pages", { title: "Kites" });
  await api.send("PATCH", `/v1/${name}`, { title: "Boats" });
  expect((await api.get(`/v1/${name}`)).body).toMatchObject({ name, title: "Boats" });
  expect((await api.get("/v1/shelves/b/books")).body).toEqual({ books: [] });
  await api.post(`/v1/${name}:addPage`, {});
  await api.post(`/v1/${name}/pages/1:publish`);
  await api.mock.control.load(api.mock.control.dump());
  expect((await api.get(`/v1/${name}/pages`)).body.pages).toEqual([{ name: `${name}/pages/1`, state: "PUBLISHED" }]);
  expect((await api.get(`/v1/${name}:burn`)).status).toBe(404);
  await api.send("DELETE", `/v1/${name}`);
  expect((await api.get(`/v1/${name}`)).status).toBe(404);
});

async function callerOf(procedures: Record<string, object>) {
  const more = { parameters: [{ name: "X-Target", in: "header", required: true, schema: text }] };
  const paths = Object.entries(procedures).map(([name, each]) => [`POST /#X-Target=Jobs.${name}`, { ...each, more }]);
  const api = await mockOf(apiOf(Object.fromEntries(paths)));
  return async (name: string, body: object): Promise<any> => {
    const headers = { "x-target": `Jobs.${name}`, "content-type": "application/x-jobs-json-1.1" };
    const response = await fetch(api.mock.url, { method: "POST", headers, body: JSON.stringify(body) });
    return JSON.parse((await response.text()) || "null");
  };
}

test("procedures that a header names work on records", async () => {
  const job = object({ jobName: text, priority: integer, status: { enum: ["running", "stopped"] } });
  const named = (more = {}) => object({ jobName: text, ...more }, ["jobName", ...Object.keys(more)]);
  const procedures = {
    CreateJob: { body: named(), answer: object({ job }) },
    DescribeJobs: { body: object({ jobNames: many(text) }), answer: object({ jobs: many(job) }) },
    PutPriority: { body: named({ priority: integer }) },
    StopJob: { body: named() },
    DeleteJob: { body: named() },
    PutJobPolicy: { body: named({ policy: text }) },
    GetJobPolicy: { body: named(), answer: object({ policy: text }) },
  };
  const call = await callerOf(procedures);
  for (const jobName of ["a", "b", "c"]) await call("CreateJob", { jobName });
  await call("PutPriority", { jobName: "a", priority: 3 });
  await call("StopJob", { jobName: "a" });
  await call("DeleteJob", { jobName: "b" });
  expect(await call("DescribeJobs", { jobNames: ["a", "b"] })).toEqual({
    jobs: [{ jobName: "a", priority: 3, status: "stopped" }],
  });
  for (const jobName of ["a", "c"]) await call("PutJobPolicy", { jobName, policy: `of ${jobName}` });
  expect(await call("GetJobPolicy", { jobName: "a" })).toEqual({ policy: "of a" });
});

test("a procedure's id may be the record's name or its other key", async () => {
  const job = object({ Name: text, ARN: text, Tags: many(text) });
  const filter = object({ Key: text, Values: many(text) });
  const call = await callerOf({
    CreateJob: { body: object({ Name: text }, ["Name"]), answer: job },
    DescribeJob: { body: object({ JobId: text }, ["JobId"]), answer: job },
    TagResource: { body: object({ JobId: text, Tags: many(text) }, ["JobId", "Tags"]) },
    ListJobs: { body: object({ Filters: many(filter) }), answer: object({ Jobs: many(job) }) },
  });
  const { ARN } = await call("CreateJob", { Name: "a" });
  await call("CreateJob", { Name: "b" });
  await call("TagResource", { JobId: "a", Tags: ["red"] });
  const tagged = { Name: "a", ARN, Tags: ["red"] };
  expect(await call("DescribeJob", { JobId: ARN })).toEqual(tagged);
  expect(await call("ListJobs", { Filters: [{ Key: "name", Values: ["a"] }] })).toEqual({ Jobs: [tagged] });
});

test("actions edit a list and make a copy, and a count takes filters", async () => {
  const given = { name: text, tags: many(text) };
  const task = object({ id: text, ...given });
  const api = await mockOf(
    apiOf({
      "POST /tasks": { body: object(given), answer: task },
      "GET /tasks/{id}": { answer: task },
      "GET /tasks/count": { answer: object({ count: integer }), query: ["tag"] },
      "POST /tasks/{id}/addTags": { body: object({ tags: many(text) }) },
      "POST /tasks/{id}/remove_tag": { body: object({ tag: text }) },
      "POST /tasks/{id}/copy": { body: object({ name: text }), answer: task },
    }),
  );
  await api.post("/tasks", { name: "Wash", tags: ["a"] });
  await api.post("/tasks/1/addTags", { tags: ["a", "b"] });
  expect((await api.post("/tasks/1/copy", { name: "Dry" })).body).toEqual({ id: "2", name: "Dry", tags: ["a", "b"] });
  await api.post("/tasks/1/remove_tag", { tag: "a" });
  expect((await api.get("/tasks/1")).body).toEqual({ id: "1", name: "Wash", tags: ["b"] });
  const counts = await Promise.all(["", "?tag=a"].map(async (query) => (await api.get(`/tasks/count${query}`)).body));
  expect(counts).toEqual([{ count: 2 }, { count: 1 }]);
});

test("a PUT with no body adds a member, and a child may have its parent's noun in its own path", async () => {
  const item = object({ id: text, kit_id: text, size: text });
  const api = await mockOf(
    apiOf({
      "POST /toys": { body: toy, answer: toy },
      "GET /toys/{id}": { answer: toy },
      "GET /kits/{kit}/parts": { answer: many(toy) },
      "PUT /kits/{kit}/parts/{id}": {},
      "DELETE /kits/{kit}/parts/{id}": {},
      "POST /kit_notes": { body: item, answer: item },
      "GET /kit_notes/{id}": { answer: item },
      "GET /kits/{kit_id}/notes": { answer: many(item) },
    }),
  );
  await api.post("/toys", { name: "Kite" });
  await api.send("PUT", "/kits/7/parts/1");
  expect((await api.get("/kits/7/parts")).body).toEqual([{ id: "1", name: "Kite" }]);
  await api.send("DELETE", "/kits/7/parts/1");
  expect([(await api.get("/kits/7/parts")).body, (await api.get("/toys/1")).status]).toEqual([[], 200]);
  for (const kit_id of ["7", "8"]) await api.post("/kit_notes", { kit_id, size: "s" });
  expect((await api.get("/kits/7/notes")).body).toEqual([{ id: "1", kit_id: "7", size: "s" }]);
});

test("an iterator is a cursor, a schema may tell of an alias, and a type with one value is filled in", async () => {
  const app = object({ id: text, uid: text, type: { enum: ["app"] } });
  const either = { name: "id", in: "path", required: true, schema: { ...text, description: "Its ID or UID" } };
  const api = await mockOf(
    apiOf({
      "POST /apps": { body: object({ uid: text }), answer: app },
      "GET /apps": { answer: object({ data: many(app), iterator: text }), query: ["limit", "iterator"] },
      "GET /apps/{id}": { answer: app, more: { parameters: [either] } },
    }),
  );
  for (const uid of ["a", "b"]) await api.post("/apps", { uid });
  const { iterator } = (await api.get("/apps?limit=1")).body;
  const second = { id: "2", uid: "b", type: "app" };
  expect((await api.get(`/apps?limit=1&iterator=${iterator}`)).body).toEqual({ data: [second] });
  expect((await api.get("/apps/b")).body).toEqual(second);
});
