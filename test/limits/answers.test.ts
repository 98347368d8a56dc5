import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { capped, mebibyte, nested } from "../support/capped.js";
import { runProgram } from "../support/processes.js";

const stream = { "content-type": "text/event-stream" };
const json = { "content-type": "application/json" };

/** By the first step of the path: the headers, what comes first, and what is then repeated for ever. */
const answers: Record<string, [headers: Record<string, string>, start: string, endless: string | Buffer]> = {
  line: [stream, "data: ", "x".repeat(mebibyte)],
  lines: [stream, "", "data\n".repeat(200_000)],
  deep: [stream, "", `event: entry\ndata: ${nested(2 * mebibyte)}\n\n`],
  body: [json, "[", " ".repeat(mebibyte)],
};
const bomb = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(mebibyte, " "))));

/** Runs a script under the cap, beside a server at `url` that gives those answers. Resolves to the lines it prints. */
async function linesOf(script: string) {
  const server = createServer(({ url = "" }, response) => {
    const answer = answers[url.split("/")[1]];
    if (!answer) return void response.writeHead(200, { ...json, "content-encoding": "gzip" }).end(bomb);
    const [headers, start, endless] = answer;
    const more = (error?: Error | null): unknown => error ?? response.write(endless, more);
    response.writeHead(200, headers).write(start, more);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  const source = `const url = "http://127.0.0.1:${(server.address() as AddressInfo).port}";${script}`;
  const { stdout, ...ending } = await runProgram(process.execPath, ["--input-type=module", "-e", source], capped);
  expect(ending).toEqual({ code: 0, stderr: "" });
  return stdout.trimEnd().split("\n");
}

test("the client gives up on an event or a body past its limit", async () => {
  const lines = await linesOf(`
    import { createClient } from "livespec/subman/client";
    const client = (name) => createClient({ baseUrl: url + name, maxResponseBytes: 2 ** 24 });
    const report = (error) => console.log(String(error));
    for (const name of ["/line", "/lines"]) await client(name).receiveRealmStream()[Symbol.asyncIterator]().next().catch(report);
    for (const name of ["/body", "/packed"]) await client(name).listRealms().catch(report);
  `);
  expect(lines).toEqual([
    ...Array(2).fill("ResponseError: An event is over 16777216 characters long"),
    ...Array(2).fill("ResponseError: listRealms got a 200 whose body is over 16777216 bytes (maxResponseBytes)"),
  ]);
});

test("verify gives up on an event or a body past its limit", async () => {
  const lines = await linesOf(`
    import { Connection } from "./dist/conformance/wire/connection.js";
    import { EventStream } from "./dist/conformance/wire/event-stream.js";
    const connection = new Connection({ base: url, headers: {} }, 50_000);
    const report = ({ details }) => console.log(details.actual);
    for (const path of ["/line", "/lines", "/deep"])
      await new EventStream(connection, { path, onHead() {}, onEvent() {} }).until(() => false, {}).catch(report);
    for (const path of ["/body", "/packed"]) await connection.send({ method: "GET", path }).catch(report);
  `);
  expect(lines).toEqual([
    ...Array(2).fill("an event went on past 16 MiB"),
    "an event is nested over 1000 levels deep",
    "the body went on past 64 MiB",
    "the body is over 64 MiB when unpacked",
  ]);
});
