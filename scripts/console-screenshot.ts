// Renews docs/console.png: npm run build && npx tsx scripts/console-screenshot.ts [FILE] [dark]
import { execFileSync } from "node:child_process";
import { startMock } from "../mock/index.js";
import { loadContract } from "../generator/index.js";
import { launchChromium } from "./chromium.js";

const [path = "docs/console.png", scheme] = process.argv.slice(2);

const program = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
// Text without coloured edges scales better, and makes a smaller file.
const browser = await launchChromium(program, "--disable-lcd-text");
const { contract } = await loadContract({ contract: "docs/orders" });
const mock = await startMock({ contract, live: true, handlers: { postOrders: () => undefined } });
const send = (method: string, url: string, body?: object): Promise<Response> =>
  fetch(mock.url + url, {
    method,
    ...(body && { headers: { "content-type": "application/json" }, body: JSON.stringify(body) }),
  });

try {
  const colorScheme = scheme === "dark" ? "dark" : "light";
  const page = await browser.newPage({ viewport: { width: 1440, height: 760 }, colorScheme });
  await page.goto(`${mock.controlUrl}/`);
  await page.getByText("Live", { exact: true }).waitFor();

  await page.getByRole("link", { name: "/events SSE" }).click();
  await page.getByRole("button", { name: "Listen" }).click();
  await page.getByRole("button", { name: "Cut now" }).waitFor();
  for (const item of ["Kite", "Ball", "Puzzle"]) await send("POST", "/orders", { item });
  await send("DELETE", "/orders/3");
  await send("PATCH", "/orders/1", { status: "lost" });
  mock.addFault({ kind: "delay", ms: 800, on: "GET /orders" });

  await page.getByRole("link", { name: "PATCH /orders/{orderId}" }).click();
  await page.getByLabel("Existing record").selectOption("/orders/2");
  await page.getByText(/curl .*orders\/2/).waitFor();
  await page.getByLabel("Body").fill(JSON.stringify({ status: "shipped" }, null, 2));
  await page.getByRole("button", { name: "Send", exact: true }).click();
  await page.getByRole("list", { name: "Requests" }).getByText("/orders/2").waitFor();
  await page.getByText("5 sent").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path });
} finally {
  await Promise.all([browser.close(), mock.stop()]);
}
