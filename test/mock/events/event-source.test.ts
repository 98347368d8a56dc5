import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadContract } from "../../../generator/index.js";
import { startMock } from "../../../mock/index.js";
import { apiAt } from "../../support/api.js";
import { eventually, newPage, useChromium } from "../../support/browser.js";
import { repoRoot } from "../../support/project.js";

useChromium();

test("a browser's EventSource gets each write once, though its connection is cut between them", async () => {
  const mock = await startMock(await loadContract({ contract: join(repoRoot, "docs/orders") }));
  onTestFinished(mock.stop);
  const page = await newPage();
  await page.goto(`${mock.controlUrl}/health`);
  await page.evaluate(`new Promise((resolve) => {
    window.seen = [];
    const source = new EventSource("/events");
    for (const name of ["orderCreated", "orderShipped"]) source.addEventListener(name, ({ data }) => seen.push([name, JSON.parse(data)]));
    source.onopen = () => resolve();
  })`);
  await apiAt(mock.url).post("/orders", { item: "Kite" });
  // Chromium may discard an event that arrives together with a cut, and would then have no id to resume from.
  await eventually(() => page.evaluate("seen.length")).toBe(1);
  for (const { id } of mock.streams()) mock.cutStream(id);
  await apiAt(mock.url).patch("/orders/1", { status: "shipped" });
  await eventually(() => page.evaluate("seen")).toEqual([
    ["orderCreated", { id: 1, item: "Kite" }],
    ["orderShipped", { orderId: 1, shippedAt: expect.stringMatching(/^20/) }],
  ]);
  expect(mock.requests().filter(({ url }) => url === "/events")).toHaveLength(2);
});
