import { expect, test } from "vitest";
import { HttpError } from "../../runtime/index.js";
import { apiAt, eventsOf } from "../support/api.js";
import { ordersMock } from "../support/orders.js";
import { ldapAt, suffix } from "../support/ldap.js";
import { runCli, startCli } from "../support/processes.js";
import { createProject, repoRoot } from "../support/project.js";
import { startSubman, subscribers } from "../support/subman.js";

const kite = { id: 1, item: "kite", status: "open" };
const library = `${repoRoot}/docs/library.yaml`;

test.for<[string, (input: any, context: any) => unknown, number, unknown]>([
  ["answers itself", () => ({ status: 201, body: { id: 9 } }), 201, { id: 9 }],
  ["returns nothing", () => undefined, 201, kite],
  ["calls next and returns nothing", async (_, { next }) => void (await next()), 201, kite],
  ["changes the request", (_, { next }) => next({ body: { item: "yo-yo" } }), 201, { ...kite, item: "yo-yo" }],
  [
    "throws an HttpError",
    () => Promise.reject(new HttpError(418, "No")),
    418,
    expect.objectContaining({ detail: "No" }),
  ],
  [
    "throws",
    () => Promise.reject(new Error("oops")),
    500,
    expect.objectContaining({ detail: "The handler postOrders threw: oops" }),
  ],
  [
    "breaks the contract",
    () => ({ status: 201, body: { id: "one" } }),
    500,
    expect.objectContaining({
      detail: expect.stringMatching(/^The handler postOrders broke the contract: .*body\.id/),
    }),
  ],
  [
    "gives an undeclared status",
    () => ({ status: 409 }),
    500,
    expect.objectContaining({ detail: expect.stringContaining("409") }),
  ],
])("a handler that %s", async ([, postOrders, status, body]) => {
  const errors: unknown[] = [];
  const api = await ordersMock({ handlers: { postOrders }, onError: (error) => errors.push(error) });
  expect(await api.post("/orders", { item: "kite" })).toMatchObject({ status, body });
  expect(errors).toHaveLength(status === 500 ? 1 : 0);
  expect((await api.get("/orders")).body).toEqual(body.item ? [body] : []);
});

test("next() gives a copy of the mock's answer, and its refusals", async () => {
  const api = await ordersMock();
  await api.post("/orders", { item: "kite" });
  api.mock.use({
    async getOrders(_, { next }) {
      const answer = await next();
      answer.body[0].item = "changed";
      return answer;
    },
    async "PATCH /orders/{orderId}"(_, { next }) {
      const { status } = await next();
      return status === 404 ? { status: 200, body: { item: "none" } } : undefined;
    },
    "DELETE /orders/{orderId}": (_, { next }) => next(),
  });
  expect((await api.get("/orders")).body).toEqual([{ ...kite, item: "changed" }]);
  expect(api.mock.records("/orders").list()).toEqual([kite]);
  expect((await api.patch("/orders/7", {})).body).toEqual({ item: "none" });
  expect((await api.delete("/orders/7")).status).toBe(404);
});

test("overrides come before the mock's handlers, until a reset", async () => {
  const tag = (word: string) => ({
    postOrders: ({ body }, { next }) => next({ body: { item: `${body.item} ${word}` } }),
  });
  const api = await ordersMock({ handlers: tag("base") });
  api.mock.use(tag("first"));
  api.mock.use(tag("second"));
  expect((await api.post("/orders", { item: "a" })).body.item).toBe("a second first base");
  await api.mock.reset();
  expect((await api.post("/orders", { item: "a" })).body.item).toBe("a base");
  expect(() => api.mock.use({ postOrder: () => undefined })).toThrow(
    'no operation "postOrder". Did you mean "postOrders"?',
  );
});

test("a handler's writes and messages reach streams and LDAP", async () => {
  const api = await ordersMock({
    handlers: {
      async getOrders(_, { records, emit }) {
        const orders = records("/orders");
        const { id } = await orders.create({ item: "kite" });
        await orders.update(id, ({ item }) => ({ item: `red ${item}`, status: "shipped" }));
        await orders.delete((await orders.create({ id: 50 })).id);
        await expect(orders.update(id, { status: "lost" })).rejects.toThrow("status");
        emit({ channel: "/events", message: "orderDeleted", payload: { orderId: 99 } });
      },
    },
  });
  const stream = eventsOf(await api.open("GET", "/events"));
  expect((await api.get("/orders")).body).toEqual([{ id: 1, item: "red kite", status: "shipped" }]);
  expect((await stream.take(5)).map(({ event, data }) => `${event} ${data.id ?? data.orderId}`)).toEqual([
    ...["orderCreated 1", "orderShipped 1", "orderCreated 50", "orderDeleted 50", "orderDeleted 99"],
  ]);
  expect(await (await ldapAt(api.mock.ldapUrl)).dns(suffix, "(item=red kite)")).toHaveLength(1);
  expect(() => api.mock.records("/order")).toThrow('Did you mean "/orders"?');
});

test("a bundled dialect takes handlers too, also before its streams", async () => {
  const api = await startSubman();
  const { control } = api.mock;
  control.use({
    "GET /realm": ({ request }) => {
      if (request.headers["x-closed"]) throw new HttpError(403, "Closed");
    },
  });
  expect((await api.subscribe("/realm", undefined, { "x-closed": "1" })).status).toBe(403);
  const stream = await api.live("/realm");
  await control.records("/realm").create({ id: "new" });
  expect((await stream.next())!.data.body.id).toBe("new");
  expect(await api.ids("/realm")).toContain("new");
  expect(control.records(subscribers).get("1001+voice")).toMatchObject({ serviceId: "voice" });
});

test("the request log has operations and bodies, and no credentials", async () => {
  const api = await ordersMock();
  await api.send("POST", "/orders", { item: "kite" }, { authorization: "Bearer s3cret", "x-trace": "7" });
  await api.post("/orders", { item: "x".repeat(70_000) });
  await api.get("/orders/1");
  const logged = api.mock.requests({ operation: "postOrders" });
  expect(logged).toMatchObject([
    { body: { item: "kite" }, responseBody: kite, headers: { authorization: "...", "x-trace": "7" } },
    { body: expect.stringContaining("too long to keep") },
  ]);
  expect((await api.get("/_livespec/requests?operation=postOrders")).body).toEqual(logged);
  expect((await api.get("/_livespec/requests?operation=nope")).status).toBe(400);
});

test("a TypeScript file reloads with what it imports, and a broken one leaves the last serving", async () => {
  const project = createProject({
    "livespec.yaml": `openapi: ${library}\nhandlers: mock.ts\n`,
    "title.ts": 'export const title: string = "One";',
    "mock.ts": `import { HttpError } from "livespec/runtime";
      import { title } from "./title.js";
      export default {
        getBook: () => ({ status: 200, body: { id: 1, title } }),
        deleteBook() { throw new HttpError(409, "Lent"); },
      } satisfies object;`,
  });
  const cli = startCli(["mock", "--watch", "-p", "0", "--ldap-port", "0"], { cwd: project.root });
  const api = apiAt((await cli.waitFor(/listening on (\S+)\n/))[1]);
  const inSandbox = { "x-livespec-sandbox": "a" };
  await api.send("POST", "/books", { title: "Kept" }, inSandbox);
  expect([(await api.get("/books/1")).body.title, (await api.delete("/books/1")).status]).toEqual(["One", 409]);

  project.write("title.ts", "export const = ;");
  await cli.waitFor(/cannot be loaded: .*title\.ts:1.*\nThe last good/);
  project.write("title.ts", 'export const title = "Two";');
  await cli.waitFor(/Reloaded/);
  expect((await api.get("/books/1", inSandbox)).body.title).toBe("Two");
  expect((await api.get("/books", inSandbox)).body).toEqual([{ id: 1, title: "Kept" }]);
});

test("an error that a handler leaves behind is printed, and the command goes on", async () => {
  const { root } = createProject({ "a.mjs": 'export default { getBook() { Promise.reject(new Error("Stray")); } };' });
  const cli = startCli(["mock", library, "--handlers", "a.mjs", "-p", "0", "--ldap-port", "0"], { cwd: root });
  const api = apiAt((await cli.waitFor(/listening on (\S+)\n/))[1]);
  await api.get("/books/1");
  await cli.waitFor(/Error: Stray/);
  expect((await api.get("/books")).status).toBe(200);
});

test.for([
  ["a.mjs", "export default {\n  getBok() {},\n};", /a\.mjs:2.*no operation "getBok"\. Did you mean "getBook"/],
  ["a.cjs", "module.exports = { getBook: 3 };", /a\.cjs:1.*getBook must be a function/],
  ["a.ts", "export const getBook = () => {};", /a\.ts.*default export/],
])("a faulty %s is refused", async ([name, text, message]) => {
  const { code, stderr } = await runCli(["mock", library, "--handlers", name], {
    cwd: createProject({ [name]: text }).root,
  });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
