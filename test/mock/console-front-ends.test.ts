import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { eventually, openConsole, useChromium } from "../support/browser.js";
import { openFrontEnd } from "../support/front-end.js";
import { startSubman, subscribers } from "../support/subman.js";

useChromium();

// Each page keeps `records`, and notes in `heard` what reaches it.
const withEventSource = (url: string) => `
  const [records, heard] = [(window.records = new Map()), (window.heard = [])];
  const source = new EventSource(${JSON.stringify(url)}, { withCredentials: true });
  source.addEventListener("entry", ({ data }) => {
    const { entryUUID, syncOp, body } = JSON.parse(data);
    if (syncOp === "delete") records.delete(entryUUID);
    else records.set(entryUUID, body);
    heard.push(syncOp + " " + body.id);
  });
  source.addEventListener("ready", () => heard.push("ready"));
  source.onerror = () => heard.push("lost");`;

const withMirror = (url: string) => `
  import { createClient, createMirror } from "api";
  const heard = (window.heard = []);
  const client = createClient({ baseUrl: ${JSON.stringify(url)}, retry: { onRetry: () => heard.push("lost") } });
  const mirror = createMirror(client.receiveRealmSubscriberStream({ path: { realmId: "example.org" } }));
  window.records = mirror.records;
  mirror.onChange(({ before, after }) => heard.push(after ? "add " + after.id : "delete " + before.id));
  mirror.ready.then(() => heard.push("ready"));`;

const heardBy = (page: Page) => page.evaluate<string[]>("heard");
const byId = (records: { id: string }[]) => records.toSorted((a, b) => a.id.localeCompare(b.id));

/** What a page's fetch comes to: the status, or "blocked" when the browser keeps the answer from it. */
const fetchFrom = (page: Page, url: string, init: object = {}) =>
  page.evaluate(
    ({ url, init }) =>
      fetch(url, init).then(
        ({ status }) => status,
        () => "blocked",
      ),
    { url, init },
  );

test("a cut in a rename, ordered from the console, leaves an EventSource and a mirror equal to the listing", async () => {
  const api = await startSubman();
  const pages = [
    await openFrontEnd(withEventSource(`${api.url}${subscribers}?subscribe=1`)),
    await openFrontEnd(withMirror(api.url)),
  ];
  for (const page of pages) {
    await eventually(() => heardBy(page)).toContain("ready");
    await page.evaluate("heard.length = 0");
  }

  const ui = await openConsole(api.mock);
  for (const id of [1, 2]) await ui.press(`Cut in next rename: stream ${id}`);
  await eventually(() => ui.faults.count()).toBe(2);
  await ui.select("ou=realm", "example.org", "ou=subscriber", "1002+fixedLine");
  await ui.rename("1009+fixedLine");

  for (const page of pages) {
    // The connection went between the halves, and the next one began with the second, not with a replay.
    await eventually(async () => (await heardBy(page)).filter((each) => each !== "ready")).toEqual([
      "delete 1002+fixedLine",
      "lost",
      "add 1009+fixedLine",
    ]);
    const { body: listing } = await api.get(subscribers);
    expect(listing).toHaveLength(4);
    // Only a stream's records have `_url`.
    const held = await page.evaluate<{ id: string }[]>("[...records.values()].map(({ _url, ...record }) => record)");
    expect(byId(held)).toEqual(byId(listing));
  }
  expect(api.mock.control.streams().map(({ id }) => id)).toEqual([3, 4]);
  expect(api.mock.control.faults()).toEqual([]);
});

test("a page on another local port uses REST and EventSource with credentials", async () => {
  const api = await startSubman({ auth: true });
  const token = await api.mock.control.token();
  const page = await openFrontEnd(withEventSource(`${api.url}/group?subscribe=1&access_token=${token}`));
  await eventually(() => heardBy(page)).toContain("ready");
  await page.evaluate('document.cookie = "session=mine"');

  const sent = page.waitForRequest((request) => request.method() === "POST");
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  const init = { credentials: "include", method: "POST", body: '{ "id": "students" }', headers };
  expect(await fetchFrom(page, `${api.url}/group`, init)).toBe(201);
  expect(await (await sent).headerValue("cookie")).toBe("session=mine");
  await eventually(() => heardBy(page)).toContain("add students");
  expect(await fetchFrom(page, `${api.url}/group/students`, { ...init, method: "DELETE", body: null })).toBe(200);
  expect(await fetchFrom(page, `${api.url}/group`, { credentials: "include" })).toBe(401);
});

test("a page of another host needs --cors-origin", async () => {
  const page = await openFrontEnd("", "app.test");
  const [closed, open] = [await startSubman(), await startSubman({ corsOrigins: [page.url()] })];
  expect(await fetchFrom(page, `${closed.url}/group`, { credentials: "include" })).toBe("blocked");
  expect(await fetchFrom(page, `${open.url}/group`, { credentials: "include" })).toBe(200);
});

test.for(["127.0.0.1", "app.test"])("a page of another origin at %s cannot use the control routes", async (host) => {
  const api = await startSubman({ corsOrigins: ["*"] });
  const { controlUrl } = api.mock;
  await api.post("/group", { id: "kept" });
  const page = await openFrontEnd("", host);
  const answerTo = async (path: string, script: string) =>
    (await Promise.all([page.waitForResponse(controlUrl + path), page.evaluate(script)]))[0].status();

  expect(await fetchFrom(page, `${api.url}/group`)).toBe(200);
  expect(await fetchFrom(page, `${controlUrl}/fixtures`)).toBe("blocked");
  expect(await fetchFrom(page, `${controlUrl}/token`, { method: "POST" })).toBe("blocked");
  expect(await fetchFrom(page, `${controlUrl}/faults`, { method: "DELETE" })).toBe("blocked");
  // These need no leave from CORS, so the mock itself must refuse them.
  await fetchFrom(page, `${controlUrl}/reset`, { method: "POST", mode: "no-cors" });
  expect(await answerTo("/", `document.body.innerHTML = '<iframe src="${controlUrl}/"></iframe>'`)).toBe(403);
  const form = `<form method="post" action="${controlUrl}/reset"></form>`;
  expect(await answerTo("/reset", `document.body.innerHTML = '${form}'; document.forms[0].submit()`)).toBe(403);
  // Chromium can miss an order to close a tab that is between two pages.
  await page.waitForURL(`${controlUrl}/reset`);
  expect(await api.ids("/group")).toContain("kept");
});
