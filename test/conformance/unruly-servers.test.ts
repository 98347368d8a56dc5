import type { ServerResponse } from "node:http";
import { describe, expect, it } from "vitest";
import { formatReport, verify } from "../../conformance/index.js";
import { startProxy, type Twist } from "./proxy.js";
import { contractFor, everything, mockUrl } from "./servers.js";

const contract = contractFor("/realm");
const streamHead = { "content-type": "text/event-stream" };

const onSubscribe = (answer: (response: ServerResponse) => unknown): Twist => ({
  call: ({ url }, response) => url.includes("subscribe=") && (answer(response), true),
});

function flood(response: ServerResponse): void {
  const more = (): unknown => response.destroyed || response.write("x".repeat(65536), more);
  response.writeHead(200, streamHead).write("data: ", more);
}

describe("a stream that goes wrong", () => {
  it.for<[string, string, (response: ServerResponse) => unknown]>([
    ["never answers", "it had not come after 1.0 s", () => undefined],
    ["is reset", "the connection was cut", (response) => response.destroy()],
    ["ends", "the server ended the stream", (response) => response.writeHead(200, streamHead).end()],
    ["redirects", "status 302", (response) => response.writeHead(302, { location: "/elsewhere" }).end()],
    ["is HTML", "text/html", (response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>")],
    [
      "holds broken JSON",
      "not JSON",
      (response) => response.writeHead(200, streamHead).write("event: ready\ndata: {\n\n"),
    ],
    ["is one endless line", "past 16 MiB", flood],
  ])("fails when it %s", async ([, actual, answer]) => {
    const url = await startProxy(await mockUrl(), onSubscribe(answer));
    const { results } = await verify({ contract, url, only: ["ready"], timeout: 1000 });
    expect(results[0]).toMatchObject({ outcome: "failed", findings: [{ actual: expect.stringContaining(actual) }] });
  });

  it("gives up on a group after several time-outs", async () => {
    const url = await startProxy(
      await mockUrl(),
      onSubscribe(() => undefined),
    );
    const { counts } = await verify({
      contract: contractFor("/accessDevice", "/client"),
      url,
      only: ["entry"],
      timeout: 300,
    });
    expect(counts.failed).toBeLessThan(12);
    expect(counts["could-not-run"]).toBeGreaterThan(0);
  });
});

describe("a server that answers every write badly", () => {
  const html = { "content-type": "text/html" };

  it.for<[string, string, (response: ServerResponse) => unknown]>([
    ["with silence", "no complete answer came within 1 s", () => undefined],
    ["with a reset", "the connection was cut", (response) => response.destroy()],
    ["with a redirect", "status 307", (response) => response.writeHead(307, { location: "/elsewhere" }).end()],
    ["with a page of HTML", "status 200", (response) => response.writeHead(200, html).end("<p>Welcome")],
    ["without end", "past 64 MiB", flood],
  ])("fails when it does so %s", async ([how, actual, answer]) => {
    const url = await startProxy(await mockUrl(), {
      call: ({ method }, response) => method === "POST" && (answer(response), true),
    });
    const timeout = how === "with silence" ? 1000 : 20_000;
    const { results } = await verify({ contract, url, only: ["rest/create"], timeout });
    expect(results[0]).toMatchObject({ outcome: "failed", findings: [{ actual: expect.stringContaining(actual) }] });
  });
});

describe("the clean-up", () => {
  it("lists what the server only claims to delete", async () => {
    const mock = await mockUrl({ empty: true });
    const url = await startProxy(mock, {
      call: ({ method }, response) => method === "DELETE" && Boolean(response.end()),
    });

    const report = await verify({ contract, url, only: ["ready"] });

    const left = ((await everything(mock))["/realm"] as { id: string }[]).map(({ id }) => `/realm/${id}`);
    expect(left.length).toBeGreaterThan(0);
    expect(report.leftovers.map(({ path }) => path).sort()).toEqual(left.sort());
    expect(formatReport(report)).toContain(left[0]);
  });

  it("removes a record whose creation got no answer", async () => {
    const mock = await mockUrl();
    const before = await everything(mock);
    const url = await startProxy(mock, {
      reply(body, { method }) {
        if (method === "POST") throw new Error("The proxy cuts the connection.");
        return body;
      },
    });

    expect((await verify({ contract, url, only: ["rename"] })).ok).toBe(false);
    expect(await everything(mock)).toEqual(before);
  });

  it("never deletes a record whose creation was refused as a duplicate", async () => {
    const methods = new Set<string>();
    const url = await startProxy(await mockUrl(), {
      call: ({ method }, response) => (
        methods.add(method),
        method === "POST" && Boolean(response.writeHead(409).end())
      ),
    });

    const { counts } = await verify({ contract: contractFor("/client"), url, only: ["rename"] });
    expect(counts).toMatchObject({ passed: 0, failed: 0 });
    expect([...methods].sort()).toEqual(["GET", "POST"]);
  });
});
