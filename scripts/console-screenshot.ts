// Renews docs/console.png: npm run build && npx tsx scripts/console-screenshot.ts [FILE] [dark]
import { execFileSync } from "node:child_process";
import { startMock } from "../generated/subman/index.js";
import { launchChromium } from "./chromium.js";

const [path = "docs/console.png", scheme] = process.argv.slice(2);
const subscribers = "/realm/example.org/subscriber";

const program = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
// Text without coloured edges scales better, and makes a smaller file.
const browser = await launchChromium(program, "--disable-lcd-text");
const mock = await startMock();
// Held, since a response that is collected closes its stream.
const streams: Response[] = [];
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

  for (const url of ["/realm", subscribers]) streams.push(await send("GET", `${url}?subscribe=1`));
  await send("POST", "/group", { id: "students" });
  await send("DELETE", `${subscribers}/1003+fixedLine`);
  await send("POST", subscribers, { id: "1004+fixedLine", serviceStatus: "paused" });
  await send("POST", subscribers, { id: "1004+fixedLine", serviceStatus: "enabled" });
  await send("POST", "/rename", { url: "/realm/business.example.org", id: "corp.example.org" });
  await send("GET", "/realm/business.example.org");
  await send("PATCH", `${subscribers}/1004+fixedLine`, {
    statusReason: "Line installed",
    subscriberGroup: ["/group/students"],
  });
  mock.addFault({ kind: "delay", ms: 800, on: "listRealms" });
  mock.addFault({ kind: "cutRename", stream: 2, once: true });

  await page
    .getByRole("button", { name: `${subscribers}/1004` })
    .first()
    .click();
  await page.getByRole("treeitem", { name: "1004+fixedLine", selected: true }).waitFor();
  await page.getByRole("button", { name: "Clear cutRename" }).waitFor();
  await page.getByText("statusReason:").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path });
} finally {
  await Promise.all([browser.close(), mock.stop()]);
}
