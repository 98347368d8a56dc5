import { Webhook } from "standardwebhooks";
import { expect, test, vi } from "vitest";
import { lookUpLoopback } from "../../mock/edges/webhook/host-guard.js";
import { evaluateUrl } from "../../mock/edges/webhook/runtime-expression.js";
import type { MockOptions } from "../../mock/server/mock-options.js";
import { inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";
import { corpusFile } from "../support/outside.js";
import { type Delivery, startReceiver } from "../support/receiver.js";

// No name reaches a resolver. Each leads to loopback, but one that only the guard's own test asks for.
vi.mock("node:dns", async (original) => {
  const actual = await original<{ default: typeof import("node:dns") }>();
  const lookup = (name: string, ...rest: any[]) => {
    const [{ all }, done] = [rest[0], rest.at(-1)];
    const address = name === "elsewhere.localhost" ? "192.0.2.1" : "127.0.0.1";
    process.nextTick(done, null, ...(all ? [[{ address, family: 4 }]] : [address, 4]));
  };
  Object.assign(actual.default, { lookup });
  return { ...actual, lookup };
});

const secret = `whsec_${Buffer.from("a key for tests only").toString("base64")}`;
const counted = object({ n: { type: "integer" } }, ["n"]);
const hook = (schema: object, more = {}) => ({
  post: { requestBody: json(schema), responses: { 200: { description: "" } }, ...more },
});
const calling = (name: string, request: object, url = "{$request.body#/callbackUrl}") => ({
  callbacks: { [name]: { [url]: request } },
});
const ofJobs = { "x-livespec": { collection: "/jobs", on: ["create", "update", "delete"], record: "" } };
const collection = (path: string, name: string, onCreate: object) => ({
  [path]: {
    get: { responses: { 200: json({ type: "array", items: ref(name) }) } },
    post: { requestBody: json(ref(name)), responses: { 201: json(ref(name)) }, ...onCreate },
  },
  [`${path}/{id}`]: {
    parameters: [inPath("id")],
    get: { responses: { 200: json(ref(name)) } },
    put: { requestBody: json(ref(name)), responses: { 200: json(ref(name)) } },
    delete: { responses: { 204: { description: "" } } },
  },
});
const receipt = object({ ticket: text, about: object({ city: text }, ["city"]) }, ["ticket", "about"]);

const api = openapi(
  {
    ...collection("/jobs", "Job", calling("progress", hook(ref("Job"), ofJobs))),
    ...collection("/watchers", "Watcher", calling("anyJob", hook(ref("Job"), ofJobs))),
    "/print": {
      post: {
        requestBody: json(object({ callbackUrl: text, to: object({ city: text }) })),
        responses: { 202: json(object({ ticket: text }, ["ticket"])) },
        ...calling("printed", hook(receipt)),
      },
    },
  },
  {
    Job: object({ id: text, step: text, callbackUrl: text }, ["id"]),
    Watcher: object({ id: text, callbackUrl: text }, ["id", "callbackUrl"]),
  },
  {
    webhooks: {
      tick: hook(counted, {
        parameters: [{ name: "X-Kind", in: "header", required: true, schema: { enum: ["tick"] } }],
      }),
      form: { put: { requestBody: { content: { "application/x-www-form-urlencoded": { schema: counted } } } } },
    },
  },
);

async function start(options: Partial<MockOptions> = {}, document: object | string = api) {
  const receiver = await startReceiver();
  const warnings: string[] = [];
  const onWarning = (warning: string) => warnings.push(warning);
  const served = await mockOf(document, { webhookUrl: `${receiver.url}/hooks`, onWarning, ...options });
  const { control } = served.mock;
  const tick = (...all: number[]) => all.forEach((n) => control.emit({ channel: "tick", payload: { n } }));
  const deliveries = () => control.requests().filter(({ method }) => method.startsWith("Webhook"));
  return { ...served, receiver, warnings, control, tick, deliveries };
}

const numbers = (deliveries: Delivery[]) => deliveries.map(({ body }) => body.n);
const verified = ({ text, headers }: Delivery, webhook = new Webhook(secret)) =>
  webhook.verify(text, headers as Record<string, string>);

test.for([
  [secret, new Webhook(secret)],
  [secret.slice("whsec_".length), new Webhook(secret)],
  ["not base64!", new Webhook("not base64!", { format: "raw" })],
] as const)(
  "a webhook is signed with the secret %s, has its headers and is logged",
  async ([webhookSecret, checker]) => {
    const { receiver, tick, deliveries } = await start({ webhookSecret });
    tick(1);
    const delivery = await receiver.next();
    expect(verified(delivery, checker)).toEqual({ n: 1 });
    expect(delivery.headers).toMatchObject({ "x-kind": "tick", "content-type": "application/json" });
    await expect
      .poll(deliveries)
      .toMatchObject([{ method: "Webhook POST", url: `${receiver.url}/hooks`, status: 204 }]);
  },
);

test("it has the declared method and content type", async () => {
  const { receiver, control } = await start();
  control.emit({ channel: "form", payload: { n: 1 } });
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  expect(await receiver.next()).toMatchObject({ method: "PUT", text: "n=1", headers });
});

test("a receiver that is away blocks no write, is named once, and then gets what it missed in order", async () => {
  const { receiver, tick, warnings, post, mock, contract, deliveries } = await start();
  const ids: unknown[] = [];
  receiver.answer = ({ headers }) => void ids.push(headers["webhook-id"]);
  tick(1, 2);
  expect((await post("/jobs", { id: "a" })).status).toBe(201);
  await mock.reload({ contract: structuredClone(contract) });
  tick(3);
  await expect.poll(() => ids.length, { timeout: 10_000 }).toBeGreaterThan(1);
  receiver.answer = () => 200;
  const taken = await receiver.take(3);
  expect(numbers(taken)).toEqual([1, 2, 3]);
  expect(new Set(ids)).toEqual(new Set([taken[0]?.headers["webhook-id"]]));
  expect(warnings).toEqual([expect.stringContaining(`${receiver.url}/hooks cannot be reached`)]);
  await expect.poll(() => deliveries().map(({ status }) => status)).toEqual([0, 200, 200, 200]);
});

test.for([422, 307])("a message that gets %i three times is dropped, and the next goes on", async (status) => {
  const { receiver, tick, warnings } = await start();
  receiver.answer = ({ body }) => (body.n === 1 ? status : 200);
  tick(1, 2);
  expect((await receiver.take(4)).map(({ url, body }) => `${url} ${body.n}`)).toEqual(
    [1, 1, 1, 2].map((n) => `/hooks ${n}`),
  );
  expect(warnings).toEqual([expect.stringContaining(`refused tick 3 times (it answered ${status}`)]);
});

test("duplicate and reorder strike webhooks, and a fault that cannot is refused", async () => {
  const { receiver, tick, control } = await start();
  control.addFault({ kind: "duplicate", on: "tick", once: true });
  tick(1);
  const [first, second] = await receiver.take(2);
  expect(second?.headers["webhook-id"]).toBe(first?.headers["webhook-id"]);
  control.addFault({ kind: "reorder", ms: 3_600_000, once: true });
  tick(2, 3);
  expect(numbers(await receiver.take(2))).toEqual([3, 2]);
  expect(() => control.addFault({ kind: "cut", on: "tick" })).toThrow("cannot be on");
});

test("a --webhook-url that is no URL, or that nothing would go to, is named", async () => {
  await expect(start({ webhookUrl: "localhost:8080" })).rejects.toThrow("--webhook-url must be a URL");
  expect((await start({}, openapi({ "/a": { get: {} } }))).warnings).toEqual([expect.stringContaining("no webhooks")]);
});

test("a callback follows a success, with the fields of the request and its answer", async () => {
  const { receiver, post } = await start({ webhookSecret: secret });
  const callbackUrl = `${receiver.url}/done?a=1`;
  expect((await post("/print", { callbackUrl, to: { city: 7 } })).status).toBe(400);
  expect((await post("/print", { to: { city: "Bern" } })).status).toBe(202);
  const { body } = await post("/print", { callbackUrl, to: { city: "Oslo" } });
  const delivery = await receiver.next();
  expect([delivery.url, verified(delivery)]).toEqual(["/done?a=1", { ticket: body.ticket, about: { city: "Oslo" } }]);
});

test("a callback goes only to this machine and to the allowed hosts", async () => {
  const { receiver, post, warnings, url, deliveries } = await start({ callbackHosts: ["*.allowed.test"] });
  const at = (host: string) => `http://${host}:${receiver.port}/${host}`;
  for (const callbackUrl of [at("other.test"), at("notallowed.test"), "mailto:a", `${url}/print`])
    expect((await post("/print", { callbackUrl })).status).toBe(202);
  expect(warnings).toEqual([
    expect.stringContaining("start the mock with --callback-host other.test"),
    expect.stringContaining("notallowed.test is not this machine"),
    expect.stringContaining("no http or https URL"),
    expect.stringContaining("the mock itself"),
  ]);
  expect(deliveries().map(({ reason }) => reason)).toEqual(warnings);
  for (const host of ["app.allowed.test", "app.localhost"]) {
    await post("/print", { callbackUrl: at(host) });
    expect((await receiver.next()).url).toBe(`/${host}`);
  }
});

test("a name under localhost that resolves elsewhere gives no address to connect to", async () => {
  const answer = await new Promise((resolve) => lookUpLoopback("elsewhere.localhost", {}, (...all) => resolve(all)));
  expect(answer).toMatchObject([{ message: expect.stringContaining("does not resolve to this machine") }, ""]);
});

test("callbacks that wait have a limit, and a reset drops them", async () => {
  const { receiver, post, warnings, control } = await start();
  receiver.answer = () => undefined;
  await post("/watchers", { id: "w", callbackUrl: receiver.url });
  for (let n = 0; n < 1005; n++) control.emit({ channel: "anyJob", payload: { id: "old" } });
  await expect.poll(() => warnings.filter((each) => each.includes("Too many callbacks"))).toHaveLength(1);
  await control.reset();
  receiver.answer = () => 200;
  await post("/print", { callbackUrl: receiver.url, to: { city: "Oslo" } });
  await expect.poll(async () => (await receiver.next()).body.about).toEqual({ city: "Oslo" });
});

const steps = (deliveries: Delivery[]) => deliveries.map(({ body }) => `${body.id} ${body.step}`);

test("a bound callback of the operation's own collection follows that record, from its creation to its end", async () => {
  const { receiver, post, put, delete: remove } = await start();
  const callbackUrl = receiver.url;
  await post("/jobs", { id: "a", step: "new", callbackUrl });
  await post("/jobs", { id: "b", step: "new" });
  await put("/jobs/b", { id: "b", step: "done" });
  await put("/jobs/a", { id: "a", step: "done" });
  await remove("/jobs/a");
  await post("/jobs", { id: "a", step: "again" });
  await post("/jobs", { id: "c", step: "new", callbackUrl });
  expect(steps(await receiver.take(4))).toEqual(["a new", "a done", "a done", "c new"]);
});

test("it follows its record through a rename", async () => {
  const { receiver, post, put, control } = await start();
  await post("/jobs", { id: "a", step: "new", callbackUrl: receiver.url });
  await control.move("/jobs/a", { id: "b" });
  await put("/jobs/b", { id: "b", step: "done" });
  expect(steps(await receiver.take(4))).toEqual(["a new", "a new", "b new", "b done"]);
});

test("any other gets every change, until its own record is deleted or the mock is reset", async () => {
  const { receiver, post, delete: remove, control, mock, contract } = await start();
  const watch = () => post("/watchers", { id: "w", callbackUrl: receiver.url });
  const create = (id: string) => post("/jobs", { id, step: "new" });
  await create("early");
  await watch();
  await create("a");
  await mock.reload({ contract: structuredClone(contract) });
  await create("b");
  await remove("/watchers/w");
  await create("unseen");
  await watch();
  await create("c");
  expect(steps(await receiver.take(3))).toEqual(["a new", "b new", "c new"]);
  await control.reset();
  await create("forgotten");
  await watch();
  await create("d");
  expect(steps(await receiver.take(1))).toEqual(["d new"]);
});

test.for([
  ["$request.body#/hooks/0/url", "http://a"],
  ["{$request.query.to}/x/{$request.path.id}", "http://q/x/7"],
  ["{$request.header.X-To}?who={$response.body#/a~1b}&s={$statusCode}", "http://h?who=a%26b&s=201"],
  ["{$response.header.Location}/{$method}", "http://l/POST"],
  ["{$request.body#/missing}/x", undefined],
  ["{$request.body#/hooks}", undefined],
  ["{$nonsense}", undefined],
] as const)("the expression %s", ([template, url]) => {
  const [header, query, path] = [{ "x-to": "http://h" }, { to: "http://q" }, { id: 7 }];
  const request = { header, query, path, body: { hooks: [{ url: "http://a" }] } };
  const response = { header: { location: "http://l" }, body: { "a/b": "a&b" } };
  expect(evaluateUrl(template, { url: "", method: "POST", statusCode: 201, request, response })).toBe(url);
});

test.for(["svix/openapi.json", "petstore-webhooks/Petstore-webhooks-openapi.yaml"])(
  "each webhook of %s is delivered",
  async (file, context) => {
    const { receiver, control, contract } = await start(
      { webhookSecret: secret },
      corpusFile(context, `events/${file}`),
    );
    const sent = (contract.webhooks ?? []).map(({ name }) => control.emit({ channel: name }).payload);
    expect(sent).not.toEqual([]);
    expect((await receiver.take(sent.length)).map((each) => verified(each))).toEqual(sent);
  },
);

test("a write to Svix's endpoints comes out as its signed webhook", async (context) => {
  const { receiver, post } = await start({ webhookSecret: secret }, corpusFile(context, "events/svix/openapi.json"));
  const app = await post("/api/v1/app/", { name: "Shop" });
  const { body } = await post(`/api/v1/app/${app.body.id}/endpoint/`, { url: receiver.url, version: 1 });
  const data = { appId: app.body.id, endpointId: body.id };
  expect(verified(await receiver.next())).toMatchObject({ type: "endpoint.created", data });
});

test("a registration's three callbacks come in order", async (context) => {
  const file = corpusFile(context, "events/registration-callbacks/UserRegistration-callbacks-openapi.yaml");
  const { receiver, post } = await start({ webhookUrl: undefined }, file);
  const user = { firstName: "Ada", lastName: "Byron" };
  await post("/user", { user, callbackUrl: receiver.url });
  expect((await receiver.take(3)).map(({ body }) => body)).toMatchObject(
    ["VERIFIED", "REGISTERED", "COMPLETE"].map((status) => ({ ...user, status })),
  );
});
