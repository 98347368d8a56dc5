import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { newPage } from "./browser.js";
import { repoRoot } from "./project.js";

const imports = {
  api: "/dist/generated/subman/client.js",
  "livespec/client": "/dist/runtime/client/index.js",
};

/** A page on a port of its own that runs a module, which can import SubMan's generated client as `api`. */
export async function openFrontEnd(script = "", host = "127.0.0.1") {
  const html = `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>
    <script type="module">${script}</script>`;
  const server = createServer(({ url = "" }, response) => {
    if (url === "/") return void response.setHeader("content-type", "text/html").end(html);
    readFile(join(repoRoot, new URL(url, "http://localhost").pathname)).then(
      (code) => response.setHeader("content-type", "text/javascript").end(code),
      () => response.writeHead(404).end(),
    );
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const page = await newPage();
  await page.goto(`http://${host}:${(server.address() as AddressInfo).port}/`);
  return page;
}
