import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { startMock as startDitto } from "../../generated/ditto/index.js";
import { startMock as startSemp } from "../../generated/semp/index.js";
import { startMock as startSubman } from "../../generated/subman/index.js";
import { eventually, newPage, useChromium } from "../support/browser.js";
import { inPath, json, mockOf, object, openapi, text } from "../support/contracts.js";
import { startPeople } from "../support/people.js";

useChromium();

const openShop = (options = {}) => mockOf("docs/shop", { fixtures: "docs/shop/fixtures.yaml", ...options });

async function openContract({ controlUrl }: { controlUrl: string }, hash = "") {
  const page = await newPage();
  await page.goto(`${controlUrl}/${hash}`);
  const region = (name: string) => page.getByRole("region", { name, exact: true });
  const outline = page.getByRole("navigation", { name: "Operations and channels" });
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const answer = region("Answer");
  return {
    ...{ page, region, outline, press, answer },
    field: (name: string) => page.getByRole("textbox", { name, exact: true }),
    records: () => page.getByRole("list", { name: "Records" }).locator(".path").allTextContents(),
    facts: async () => {
      const [labels, texts] = await Promise.all(
        ["dt", "dd"].map((tag) => page.locator(`${tag}:visible`).allTextContents()),
      );
      return Object.fromEntries(labels!.map((label, index) => [label, texts![index]]));
    },
    open: async (route: string) => {
      await outline.getByRole("link", { name: route, exact: true }).click();
      await region("Operation").getByRole("heading", { name: route, exact: true }).waitFor();
    },
    send: async () => {
      await press("Send");
      await answer.getByText(/ ms$/).waitFor();
      const status = parseInt((await answer.locator(".status").textContent())!);
      return { status, body: JSON.parse((await answer.locator(".body").allTextContents())[0] || "null") };
    },
  };
}

test("it opens on the operations, with what was inferred, and tries them on records that exist", async () => {
  const api = await openShop({ handlers: { postOrders: () => undefined } });
  const ui = await openContract(api.mock);
  await ui.open("POST /orders");
  await ui.page.getByText("Has a handler").waitFor();
  expect(await ui.facts()).toMatchObject({ Role: "Creates a record", Collection: "/orders", "Id field": "id" });
  expect(await ui.send()).toMatchObject({ status: 201, body: { id: 3, toy_id: 1 } });

  await ui.open("PATCH /toys/{id}");
  expect(await ui.page.getByText("Has a handler").isVisible()).toBe(false);
  await ui.field("Body").fill(`{ "name": "Jo's ball" }`);
  await ui.page.getByLabel("Existing record").selectOption("/toys/2");
  await eventually(() => ui.field("id").inputValue()).toBe("2");
  const { stdout } = await promisify(execFile)("sh", [
    "-c",
    `${await ui.page.locator(".curl").textContent()} --noproxy '*'`,
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ id: 2, name: "Jo's ball" });
  await ui.field("Body").fill('{ "price": "<u>free</u>" }');
  expect((await ui.send()).status).toBe(400);

  const logged = ui.page.getByRole("list", { name: "Requests" }).getByRole("listitem").filter({ hasText: "400" });
  await logged.locator("summary").click();
  await eventually(() => logged.textContent()).toMatch(/patchToys.*Request body.*<u>free<\/u>.*Response body/s);
  expect(await ui.page.locator("u").count()).toBe(0);
  await ui.field("Headers").fill("no colon");
  await ui.press("Send");
  await ui.answer.getByText("A header must read Name: value").waitFor();

  await ui.open("GET /toys");
  expect(Object.keys(await ui.facts())).toEqual(expect.arrayContaining(["Paging", "Filters"]));
  await ui.page.reload();
  await ui.region("Operation").getByRole("heading", { name: "GET /toys", exact: true }).waitFor();
});

test("a channel shows its bindings, and its stream stays open while other operations are tried", async () => {
  const api = await mockOf("docs/orders", { live: true });
  const ui = await openContract(api.mock, "#channel=orderEvents");
  await eventually(ui.facts).toMatchObject({ Transports: "SSE, WebSocket", orderCreated: "On create in /orders" });
  await ui.press("Connect");
  await ui.region("Channel").getByText("Open", { exact: true }).waitFor();
  await ui.press("Listen");
  await ui.answer.getByText("Open", { exact: true }).waitFor();
  await ui.open("POST /orders");
  const { body: order } = await ui.send();
  expect(order.item).toEqual(expect.any(String));

  await ui.outline.getByRole("link", { name: "/events SSE" }).click();
  await ui.region("Channel").getByRole("button", { name: "Send a message" }).click();
  await ui.page.getByRole("dialog").getByRole("combobox", { name: "Message" }).selectOption("orderDeleted");
  await ui.field("Payload").fill('{ "orderId": 7 }');
  await ui.press("Send");
  const heard = ["orderDeleted", '{"orderId":7}', "orderCreated", JSON.stringify({ id: order.id, item: order.item })];
  await eventually(() => ui.region("Channel").locator("li :is(b, pre)").allTextContents()).toEqual(heard);
  await ui.press("Disconnect");
  await ui.open("GET /events");
  await eventually(() => ui.answer.locator("li :is(b, pre)").allTextContents()).toEqual(heard);
  await ui.press("Stop");
  await eventually(() => api.mock.control.streams()).toEqual([]);
});

test("records are shown by URL, live and in pages, and can be edited", async () => {
  const ids = Array.from({ length: 250 }, (_, index) => 1000 + index);
  const api = await openShop({ fixtures: { "/toys": ids.map((id) => ({ id, name: "<u>Kite</u>", price: 1 })) } });
  const ui = await openContract(api.mock, "#records=/toys");
  const paths = ids.map((id) => `/toys/${id}`);
  const shown = (name: string) => ui.region("Entry").getByRole("heading", { name }).waitFor();
  await eventually(ui.records).toEqual(paths.slice(0, 100));
  await shown("/toys/1000");
  expect([await ui.region("LDIF").count(), await ui.page.locator("u").count()]).toEqual([0, 0]);
  await ui.press("Next");
  await eventually(ui.records).toEqual(paths.slice(100, 200));
  await ui.page.getByLabel("Id starts with").fill("124");
  await api.delete("/toys/1240");
  await eventually(ui.records).toEqual(paths.slice(241));

  await ui.page.getByRole("link", { name: "/toys/1241" }).click();
  await shown("/toys/1241");
  await ui.field("JSON").fill('{ "name": "Edited", "price": 2 }');
  await ui.press("Save");
  await ui.region("Records").getByText('"name":"Edited"').waitFor();
  await api.mock.control.move("/toys/1241", { id: 7 });
  await shown("/toys/7");
  await ui.page.reload();
  await shown("/toys/7");

  await ui.page.getByRole("link", { name: "Directory" }).click();
  await ui.page.getByRole("treeitem", { name: "ou=toys" }).click();
  await eventually(() => ui.page.url()).toContain("#directory=ou=toys,");
  await ui.page.reload();
  await ui.page.getByRole("treeitem", { name: "ou=toys", selected: true }).waitFor();
  await ui.page.goto(`${api.mock.controlUrl}/#records=/nothing`);
  await ui.page.getByText('"/nothing" is not the path of a collection').waitFor();
});

test("one of 1,000 operations is found and sent by keyboard alone", async () => {
  const get = { parameters: [inPath("word")], responses: { 200: json(object({ ok: { const: true } }, ["ok"])) } };
  const paths = Array.from({ length: 1000 }, (_, index) => [`/check${index}/{word}/spelling`, { get }]);
  const api = await mockOf(openapi(Object.fromEntries(paths)));
  const ui = await openContract(api.mock);
  const { keyboard } = ui.page;
  await ui.field("word").waitFor();
  await keyboard.press("/");
  await keyboard.insertText("get CHECK77");
  await ui.page.getByText("11 of 1,000").waitFor();
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await keyboard.press(key);
  await ui.page.getByRole("heading", { name: "GET /check770/" }).waitFor();
  await keyboard.press("Tab");
  await keyboard.type("a/b");
  await keyboard.press("Enter");
  await eventually(() => api.mock.control.requests()).toMatchObject([{ url: "/check770/a%2Fb/spelling", status: 200 }]);
});

test("a parameter that names no record gets a value under which there are some", async () => {
  const note = object({ id: text });
  const paths = {
    "/{team}/notes": {
      parameters: [inPath("team")],
      get: { operationId: "listNotes", responses: { 200: json({ type: "array", items: note }) } },
      post: { requestBody: json(note), responses: { 201: json(note) } },
    },
    "/{team}/notes/{id}": { parameters: [inPath("team"), inPath("id")], get: { responses: { 200: json(note) } } },
  };
  const api = await mockOf(openapi(paths));
  await api.post("/red/notes", { id: "first" });
  const { example } = (await api.get("/_livespec/operations/listNotes")).body;
  expect(example.parameters).toMatchObject([{ name: "team", value: "red" }]);
  expect((await api.get("/_livespec/operations/nothing")).status).toBe(404);
});

test("forms, files and credentials are filled in", async () => {
  const post = (type: string, schema: object, scheme: string) => ({
    post: {
      requestBody: { content: { [type]: { schema } } },
      security: [{ [scheme]: [] }],
      responses: { 204: { description: "" } },
    },
  });
  const paths = {
    "/form": post("application/x-www-form-urlencoded", object({ city: text, email: text }, ["city", "email"]), "key"),
    "/upload": post("multipart/form-data", object({ file: { ...text, format: "binary" } }, ["file"]), "bearer"),
    "/basic": post("text/plain", text, "basic"),
  };
  const securitySchemes = {
    key: { type: "apiKey", in: "query", name: "key" },
    bearer: { type: "http", scheme: "bearer" },
    basic: { type: "http", scheme: "basic" },
  };
  const api = await mockOf(openapi(paths, {}, { components: { securitySchemes } }), { auth: true });
  const ui = await openContract(api.mock);
  for (const [path, status] of Object.entries({ "/form": 204, "/upload": 204, "/basic": 401 })) {
    await ui.open(`POST ${path}`);
    expect([path, (await ui.send()).status]).toEqual([path, status]);
  }
  await ui.field("Headers").fill((await ui.field("Headers").inputValue()).replace("PASSWORD", "admin"));
  expect((await ui.send()).status).toBe(204);
});

test.for([
  { dialect: "subman", start: startSubman, route: "POST /realm/{realmId}/subscriber" },
  { dialect: "semp", start: startSemp, route: "POST /config/msgVpns/{msgVpnName}/queues" },
  { dialect: "ditto", start: startDitto, route: "PUT /things/{thingId}/attributes" },
])("the example of a write is taken by the $dialect dialect", async ({ start, route }) => {
  const mock = await start();
  onTestFinished(() => mock.stop());
  const ui = await openContract(mock);
  await ui.open(route);
  expect((await ui.send()).status).toBeLessThan(300);
  await ui.page.getByRole("list", { name: "Events" }).getByRole("button").first().click();
  await eventually(async () => (await ui.records()).length).toBeGreaterThan(0);
});

test("an LDIF file opens on the directory", async () => {
  const ui = await openContract((await startPeople()).mock);
  await ui.page.getByRole("treeitem", { selected: true }).waitFor();
  expect(await ui.page.getByRole("link", { name: "Contract" }).count()).toBe(0);
});

test("it makes, opens and ends sandboxes, and tells of one that has ended", async () => {
  const api = await openShop();
  await fetch(`${api.url}/toys/1`, { method: "DELETE", headers: { "x-livespec-sandbox": "<u>a/b</u>" } });
  const ui = await openContract(api.mock, "#records=/toys/2");
  await ui.press("Sandboxes");
  await ui.page.getByRole("link", { name: "<u>a/b</u>" }).click();
  await eventually(() => ui.records().catch(() => [])).toEqual(["/toys/2", "/toys/3"]);
  await ui.open("POST /orders");
  expect((await ui.send()).status).toBe(201);
  expect(api.mock.control.requests()).toEqual([]);

  await api.delete(`/_livespec/sandboxes/${encodeURIComponent("<u>a/b</u>")}`);
  await ui.page.getByText("The sandbox <u>a/b</u> has ended").waitFor();
  await ui.press("Go to the mock itself");
  await ui.region("Operation").getByRole("heading", { name: "POST /orders" }).waitFor();
  await ui.press("Sandboxes");
  await ui.press("New sandbox");
  await ui.page.waitForURL(/_sandbox/);
  const [{ id }] = (await api.get("/_livespec/sandboxes")).body;
  await ui.press(`Sandbox ${id}`);
  await ui.press(`End ${id}`);
  await ui.page.waitForURL(`${api.mock.controlUrl}/#operation=postOrders`);
  expect((await api.get("/_livespec/sandboxes")).body).toEqual([]);
});
