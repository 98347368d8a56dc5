import type { Request, Route } from "playwright-core";
import { expect, onTestFinished, test, vi } from "vitest";
import { startMock as startDitto } from "../../generated/ditto/index.js";
import { startMock as startSemp } from "../../generated/semp/index.js";
import { isLoopback } from "../../mock/edges/http/loopback.js";
import { apiAt, summary } from "../support/api.js";
import { eventually, newPage, openConsole, useChromium } from "../support/browser.js";
import { mockOf } from "../support/contracts.js";
import { brief, suffix, syncFrom } from "../support/ldap.js";
import { acme, people, startPeople } from "../support/people.js";
import { shopApi } from "../support/shop-api.js";
import { startSubman, subscribers } from "../support/subman.js";

vi.mock("../../mock/edges/http/loopback.js", { spy: true });
useChromium();

test("it shows the tree, and a record as JSON and as LDIF, with nothing from outside", async () => {
  const api = await startSubman();
  const page = await newPage();
  const origins = new Set<string>();
  page.on("request", (request) => origins.add(new URL(request.url()).origin));
  const ui = await openConsole(api.mock, page);
  expect(await page.title()).toBe("SubMan · livespec");

  await ui.select("ou=realm", "example.org", "ou=subscriber", "1002+fixedLine");
  expect((await ui.rows()).slice(5)).toEqual([
    ...["ou=realm", "business.example.org", "example.org", "ou=subscriber"],
    ...["1001+fixedLine", "1001+voice", "1002+fixedLine", "1003+fixedLine", "ou=service"],
  ]);
  expect(await ui.shown()).toBe(`${subscribers}/1002+fixedLine`);
  expect(await ui.record()).toMatchObject({ statusReason: "Invoice overdue", subscriberGroup: ["/group/residential"] });
  const ldif = await ui.ldif.textContent();
  expect(ldif).toMatch(/^dn: serviceId=fixedLine\+subscriberId=1002,ou=subscriber,id=example.org,ou=realm,dc=/);
  expect(ldif).toContain("\nstatusReason: Invoice overdue\n");
  expect([...origins]).toEqual([api.url]);
  expect(api.mock.control.requests()).toEqual([]);
});

test("it edits, renames and deletes the entries of an LDIF file", async () => {
  const { mock, ldap } = await startPeople();
  const ui = await openConsole(mock);
  await ui.row("ou=people").click();
  await ui.select("uid=ann");
  await ui.edit({ sn: "Edited" });
  await ui.press("Save");
  await eventually(() => ldap.dns(acme, "(sn=Edited)")).toEqual([`uid=ann,${people}`]);
  await ui.rename("uid=anna");
  await eventually(ui.shown).toBe("uid=anna");
  await ui.row("ou=people").click();
  await eventually(ui.shown).toBe("ou=people");
  await ui.press("Delete");
  await ui.confirm("Delete");
  await eventually(() => ldap.dns(acme, "(|(ou=people)(uid=*))")).toEqual([]);
});

test("it follows changes, links the halves of a rename, and gives the reason for a refusal", async () => {
  const api = await startSubman();
  const ui = await openConsole(api.mock);
  await ui.select("ou=group");
  await api.post("/group", { id: "students" });
  await ui.select("students");
  await api.rename("/group/students", "alumni");
  await eventually(ui.shown).toBe("/group/alumni");
  await api.delete("/group/alumni");
  await eventually(ui.shown).toBe("Deleted");
  await eventually(() => ui.events.locator(".lines").allTextContents()).toEqual([
    "delete/group/alumni",
    "delete/group/studentsadd/group/alumni",
    "add/group/students",
  ]);
  await eventually(ui.rows).not.toContain("alumni");

  await api.rename(`${subscribers}/1003+fixedLine`, "1004+fixedLine");
  await ui.press(`${subscribers}/1003+fixedLine`);
  await ui.page.getByRole("treeitem", { name: "1004+fixedLine", selected: true }).waitFor();

  const refusal = await api.post(subscribers, { id: "1005+fixedLine", serviceStatus: "paused" });
  await eventually(() => ui.requests.count()).toBe(5);
  await ui.page.getByLabel("Only refused").check();
  expect(await ui.requests.locator(".status, .target, .reason").allTextContents()).toEqual([
    "400",
    `POST ${subscribers}`,
    refusal.body.error_msg,
  ]);
});

test("it edits, renames, deletes and resets, and clients hear of each", async () => {
  const api = await startSubman({ fixtures: { "/realm": [{ id: "a" }, { id: "b" }] } });
  const stream = await api.live("/realm");
  const ui = await openConsole(api.mock);
  await ui.select("ou=realm", "a");

  const refusals = {
    "{": "This is not JSON",
    "[]": "must be a JSON object",
    '{ "description": 1 }': "description must be",
    '{ "id": "z" }': 'id must stay "a"',
  };
  for (const [text, reason] of Object.entries(refusals)) {
    await ui.json.fill(text);
    await ui.press("Save");
    expect([await ui.problem(), await ui.json.inputValue()]).toEqual([expect.stringContaining(reason), text]);
  }
  await ui.press("Discard");
  await ui.edit({ description: "Edited" });
  await ui.press("Save");
  await eventually(() => ui.ldif.textContent()).toContain("description: Edited");
  expect((await api.get("/realm/a")).body.description).toBe("Edited");

  await ui.rename("b");
  expect(await ui.problem()).toContain("already exists");
  await ui.confirm("Cancel");
  await ui.rename("c");
  await eventually(ui.shown).toBe("/realm/c");
  await ui.press("Delete");
  await ui.confirm("Delete");
  await eventually(ui.shown).toBe("/realm");
  expect(summary(await stream.take(4))).toEqual(["modify a", "delete a", "add c", "delete c"]);

  await ui.press("Reset");
  await ui.confirm("Reset");
  await ui.row("a").waitFor();
  expect(summary(await stream.take(1))).toEqual(["add a"]);
  // The collections that come and go with a record are not listed.
  await eventually(() => ui.events.locator(".line").allTextContents()).toEqual([
    "add/realm/a",
    "delete/realm/c",
    "delete/realm/a",
    "add/realm/c",
    "modify/realm/a",
  ]);
});

test("an integer beyond 2^53 is shown and saved with every digit", async () => {
  const api = await startSubman();
  await api.patch(`${subscribers}/1001+voice`, '{ "serial": 9007199254740993 }');
  const ui = await openConsole(api.mock);
  await ui.select("ou=realm", "example.org", "ou=subscriber", "1001+voice");
  await ui.json.fill((await ui.json.inputValue()).replace("9007199254740993", "9007199254740995"));
  await ui.press("Save");
  await eventually(() => ui.ldif.textContent()).toContain("9007199254740995");
});

test("an unsaved edit outlasts another selection, a change, a rename and a reload of the contract", async () => {
  const api = await startSubman({ fixtures: { "/realm": [{ id: "a" }, { id: "b" }] } });
  const ui = await openConsole(api.mock);
  await ui.select("ou=realm", "a");
  await ui.edit({ description: "Mine" });
  await ui.select("b");
  await api.patch("/realm/a", { description: "Theirs" });
  await api.rename("/realm/a", "renamed");
  await ui.select("renamed");
  await ui.page.getByText("Saving overwrites that change").waitFor();

  await api.mock.reload({ contract: { ...api.mock.control.contract, title: "Edited" } });
  await api.post("/realm", { id: "meanwhile" });
  await ui.row("meanwhile").waitFor();
  await ui.page.getByText("Reconnected").waitFor();
  await eventually(() => ui.page.title()).toContain("Edited");
  await ui.edit({ id: "renamed" });
  await ui.press("Save");
  await eventually(async () => (await api.get("/realm/renamed")).body.description).toBe("Mine");
});

test("it cuts SSE streams and syncrepl searches, and clears faults", async () => {
  const api = await startSubman();
  const stream = await api.live("/realm");
  const search = await syncFrom(api.mock.ldapUrl, `ou=group,${suffix}`);
  api.mock.control.addFault({ kind: "delay", ms: 800, on: "listGroups" });
  api.mock.control.addFault({ kind: "error", status: 503, on: "listServices", once: true });
  const ui = await openConsole(api.mock);
  await eventually(() => ui.streams.locator(".target").allTextContents()).toEqual([
    "#1 /realm?subscribe=1",
    `#2 syncrepl ou=group,${suffix}`,
  ]);
  expect(await ui.faults.locator("span").allTextContents()).toEqual([
    "delay on listGroups, 800 ms",
    "error on listServices, status 503, once",
  ]);

  await ui.press("Cut now: stream 1");
  await expect(stream.untilEnd()).rejects.toThrow("aborted");
  await ui.press("Cut now: stream 2");
  expect(brief(await search.take(1))).toEqual([expect.stringMatching(/^ended/)]);
  await eventually(() => ui.streams.count()).toBe(0);

  await ui.press("Clear delay on listGroups");
  await eventually(() => api.mock.control.faults()).toMatchObject([{ kind: "error" }]);
  await ui.press("Clear all");
  await eventually(() => ui.faults.count()).toBe(0);
});

test("it works by keyboard alone", async () => {
  const api = await startSubman({ fixtures: { "/realm": [{ id: "ant" }, { id: "bee" }, { id: "cat" }] } });
  await api.live("/group");
  const ui = await openConsole(api.mock);
  const { keyboard } = ui.page;
  const keys = async (...names: string[]) => {
    for (const name of names) await keyboard.press(name);
  };
  const focused = () => ui.page.locator(":focus").evaluate((at) => at.ariaLabel ?? (at.id || at.textContent));
  const tabTo = async (name: string, key = "Tab") => {
    await ui.dialog.waitFor({ state: "hidden" });
    for (let presses = 0; presses < 15 && (await focused()) !== name; presses++) await keys(key);
    expect(await focused()).toBe(name);
  };

  await keys("Tab");
  await tabTo(suffix);
  await keys("r", "ArrowRight");
  await ui.row("ant").waitFor();
  await keys("ArrowRight", "ArrowDown");
  await eventually(ui.shown).toBe("/realm/bee");
  // Enter comes while the matches are still on their way.
  let hold: (route: Route) => void;
  const matches = new Promise<Route>((resolve) => (hold = resolve));
  await ui.page.route(/prefix=c/, (route) => hold(route), { times: 1 });
  await keys("/", "c");
  const held = await matches;
  await keys("Enter");
  await held.continue();
  await eventually(ui.shown).toBe("/realm/cat");
  expect(await ui.rows()).not.toContain("bee");

  await tabTo("json");
  await keys("ControlOrMeta+a");
  await keyboard.insertText('{ "description": "Typed" }');
  await keys("Control+Enter");
  await eventually(() => ui.ldif.textContent()).toContain("description: Typed");
  await tabTo("rename", "Shift+Tab");
  await keys("Enter", "d", "o", "g", "Enter");
  await eventually(ui.shown).toBe("/realm/dog");
  await tabTo("delete");
  await keys("Enter", "Escape");
  expect(await api.ids("/realm")).toEqual(["ant", "bee", "dog"]);
  await keys("Enter", "Tab", "Enter");
  await eventually(focused).toBe("ou=realm");
  expect(await api.ids("/realm")).toEqual(["ant", "bee"]);

  await tabTo("reset", "Shift+Tab");
  await keys("Enter", "Tab", "Enter");
  await ui.events.first().getByRole("button", { name: "/realm/cat" }).waitFor();
  await tabTo("events");
  await keys("ArrowDown", "Enter");
  await eventually(ui.shown).toBe("/realm/cat");
  await tabTo("Cut now: stream 1");
  await keys("Enter");
  await eventually(() => api.mock.control.streams()).toEqual([]);
});

test("markup is shown as text, wherever it comes from", async () => {
  const markup = "<img src=x onerror=alert(1)><u>";
  const api = await mockOf({ ...shopApi, info: { title: markup, version: "1" } });
  const ui = await openConsole(api.mock);
  await api.post("/admin/one/users", { name: markup, password: `a${markup}` });
  api.mock.control.addFault({ kind: "error", status: 500, message: markup });
  await api.get("/status");
  await ui.events.getByRole("button", { name: /users\/./ }).click();
  await ui.row(markup).waitFor();
  await eventually(ui.record).toMatchObject({ name: markup });
  for (const part of [ui.ldif, ui.requests.first(), ui.faults, ui.page.getByRole("heading", { level: 1 })])
    await eventually(() => part.textContent()).toContain(markup);
  await ui.press("Rename");
  expect(await ui.dialog.getByLabel("New id").inputValue()).toBe(markup);
  expect(await ui.page.locator("u, img[src=x]").count()).toBe(0);
});

test.for([
  {
    dialect: "semp",
    start: startSemp,
    steps: ["ou=msgVpns", "shop", "ou=queues", "orders"],
    fields: { maxRedeliveryCount: 9 },
    id: "a/b, c",
    path: "/config/msgVpns/shop/queues/a%2Fb%2C%20c",
  },
  {
    dialect: "ditto",
    start: startDitto,
    steps: ["ou=things", "org.example.plant:fan-1"],
    fields: { attributes: { site: "roof" } },
    id: "org.example:fan",
    path: "/things/org.example:fan",
  },
  {
    dialect: "rest",
    start: async () => (await mockOf(shopApi, { fixtures: { "/books": [{ id: 123, title: "Emma" }] } })).mock,
    steps: ["ou=books", "123"],
    fields: { title: "Persuasion" },
    id: "7",
    path: "/books/7",
  },
])("it edits and renames a record of the $dialect dialect", async ({ start, steps, fields, id, path }) => {
  const mock = await start();
  onTestFinished(() => mock.stop());
  const ui = await openConsole(mock);
  await ui.select(...steps);
  await ui.edit(fields);
  await ui.press("Save");
  await ui.page.getByText("Saved", { exact: true }).waitFor();
  await ui.rename(id);
  await ui.page.getByRole("treeitem", { name: id, selected: true }).waitFor();
  const { body } = await apiAt(mock.url).get(path);
  expect(body.data ?? body).toMatchObject(fields);
});

test("a mock that others can reach shows it only with the admin password", async () => {
  // Tests listen on loopback only, so the mock is told that its address is not one.
  vi.mocked(isLoopback).mockReturnValueOnce(false);
  const api = await startSubman({ adminPassword: "right" });
  const url = `${api.mock.controlUrl.replace("127.0.0.1", "mock.test")}/`;
  const stranger = await newPage({ httpCredentials: { username: "admin", password: "wrong" } });
  expect((await stranger.goto(url))?.status()).toBe(401);
  for (const path of ["", "console/base.css", "entry"]) expect((await api.get(`/_livespec/${path}`)).status).toBe(401);

  const ui = await openConsole({ controlUrl: url.replace("//", "//admin:right@") });
  await ui.select("ou=group", "residential");
  await ui.rename("homes");
  await eventually(ui.shown).toBe("/group/homes");
});

test("a large directory, and a flood of changes, take a bounded number of rows and requests", async () => {
  const ids = Array.from({ length: 5000 }, (_, index) => `g${String(index).padStart(4, "0")}`);
  const api = await startSubman({ fixtures: { "/group": ids.map((id) => ({ id })) } });
  const ui = await openConsole(api.mock);
  const asked: Request[] = [];
  ui.page.on("request", (request) => request.url().includes("/children") && asked.push(request));
  const listed = async () => (await ui.rows()).filter((name) => /^g\d/.test(name));

  await ui.select("ou=group");
  await eventually(listed).toEqual(ids.slice(0, 100));
  await ui.row("Next 100").click();
  await eventually(listed).toEqual(ids.slice(100, 200));
  await ui.row("Previous 100").click();
  await eventually(listed).toEqual(ids.slice(0, 100));
  await ui.find.fill("g499");
  await eventually(listed).toEqual(ids.slice(4990));
  const pages = await Promise.all(asked.splice(0).map(async (request) => (await request.response())?.json()));
  expect(pages.map(({ children }) => children.length)).toEqual([100, 100, 100, 10]);

  await api.mock.control.load({ "/group": [] });
  await ui.page.getByRole("region", { name: "Events" }).getByText("5,000", { exact: true }).waitFor();
  await eventually(listed).toEqual([]);
  expect(await ui.events.count()).toBe(200);
  expect(asked.length).toBeLessThan(ids.length / 20);
});
