import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatReport, verify } from "../../conformance/index.js";
import { contract } from "../../generated/subman/contract.js";
import { startPrism } from "../support/prism.js";
import { repoRoot } from "../support/project.js";
import { mockUrl, serve } from "./servers.js";

interface Violation {
  location: string[];
  message: string;
}

/** Prism is slow, so by default it sees three collections. `LIVESPEC_SEEDS` asks for the long run, with all. */
const chosen = (path: string) => process.env.LIVESPEC_SEEDS !== undefined || /^\/realm|^\/client$/.test(path);

/** Prism cannot relay a stream, and answers these for itself where the contract has no such request. */
const bypassesPrism = (method: string, url: string, body: string) =>
  url.includes("subscribe=") || body.endsWith(" ") || (url === "/rename" && method !== "POST");

test(
  "Prism finds no violation in the rest group's valid requests and their responses",
  { timeout: 600_000 },
  async () => {
    const mock = await mockUrl();
    let host = "";
    // The mock takes only URIs on its own host, so it has to see the one that verify uses.
    const behind = await serve((incoming, response) => {
      const outgoing = request(mock + incoming.url, {
        method: incoming.method,
        headers: { ...incoming.headers, host },
      });
      response.on("close", () => outgoing.destroy());
      incoming.pipe(
        outgoing
          .on("error", () => response.destroy())
          .on("response", (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers))),
      );
    });
    const prism = await startPrism("proxy", join(repoRoot, "specs/subman/openapi.yaml"), behind);
    const violations = new Set<string>();
    let judged = 0;
    const url = await serve(async (incoming, response) => {
      const { method = "", url = "" } = incoming;
      const body = Buffer.concat(await incoming.toArray()).toString();
      const target = bypassesPrism(method, url, body) ? behind : prism.url;
      const outgoing = request(target + url, { method, headers: { ...incoming.headers, authorization: "Bearer any" } });
      response.on("close", () => outgoing.destroy());
      outgoing.on("error", () => response.destroy()).end(body);
      outgoing.on("response", (answer) => {
        const found: Violation[] = JSON.parse(String(answer.headers["sl-violations"] ?? "[]"));
        // A request that the mock refuses as invalid was meant to be. Its response still counts.
        const isInvalid = [400, 405].includes(answer.statusCode!);
        for (const { location, message } of found.filter(({ location }) => !isInvalid || location[0] !== "request")) {
          violations.add(
            `${method} ${url.replace(/ls\w{8}[-\d]*/g, "*")} ${answer.statusCode} ${location.join(".")}: ${message}`,
          );
        }
        if (target === prism.url) judged += 1;
        answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
      });
    });
    host = new URL(url).host;
    const collections = contract.collections.map((each) =>
      chosen(each.path) ? each : { ...each, channel: undefined },
    );

    const report = await verify({ contract: { ...contract, collections }, url, only: ["rest"], timeout: 30_000 });

    expect([...violations]).toEqual([]);
    expect(report.ok, formatReport(report)).toBe(true);
    expect(judged).toBeGreaterThan(500);
  },
);
