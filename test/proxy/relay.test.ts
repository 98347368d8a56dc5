import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { connect } from "node:net";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { freePort } from "../support/processes.js";
import { librarian, proxyTo, startUpstream, violationsIn } from "../support/proxy.js";

const json = { "content-type": "application/json" };
const bytesOf = async (message: IncomingMessage) => Buffer.concat(await message.toArray());

async function sendRaw(url: string, text: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(text);
  return Buffer.concat(await socket.toArray()).toString();
}

test("the path, the query, the status and the headers pass as they are spelled", async () => {
  let seen: IncomingMessage | undefined;
  const upstream = await startUpstream((incoming, response) => {
    seen = incoming;
    response.sendDate = false;
    const headers = ["Set-Cookie", "a=1", "X-Twice", "1", "Set-Cookie", "b=2", "Location", "/elsewhere"];
    response.writeHead(302, "Look There", [...headers, "Content-Length", "2"]).end("hi");
  });
  const proxy = await proxyTo(upstream.url);
  const path = "/a/../b%2Fc//d?x=%7e&x=+&y";
  const head = "Host: front\r\nX-One: 1\r\nx-one: 2\r\nConnection: close, X-Hop\r\nX-Hop: 1";
  const answer = await sendRaw(proxy.url, `POST ${path} HTTP/1.1\r\n${head}\r\n\r\n`);
  expect(seen?.url).toBe(path);
  expect(seen?.rawHeaders.join(" ")).toBe(
    `Host ${new URL(upstream.url).host} X-One 1 x-one 2 Content-Length 0 Connection keep-alive`,
  );
  expect(answer.replace(/sl-violations: .*\r\n/, "").split("\r\n")).toEqual([
    ...["HTTP/1.1 302 Look There", "Set-Cookie: a=1", "X-Twice: 1", "Set-Cookie: b=2", "Location: /elsewhere"],
    ...["Content-Length: 2", "Connection: close", "", "hi"],
  ]);
  expect(answer).toContain('"severity":"Warning","code":404');
});

test("a request cannot choose another server", async () => {
  const paths: unknown[] = [];
  const upstream = await startUpstream(({ url }, response) => response.end(void paths.push(url)));
  const other = await startUpstream((_, response) => response.end(void paths.push("other")));
  const proxy = await proxyTo(upstream.url);
  const { host } = new URL(other.url);
  for (const target of [`GET ${other.url}/a`, `GET //${host}/b`, "GET /c", `CONNECT ${host}`])
    await sendRaw(proxy.url, `${target} HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`);
  expect(paths).toEqual(["/a", `//${host}/b`, "/c"]);
});

test("the path of the upstream's URL goes before each request's, and stands for the base path", async () => {
  const upstream = await startUpstream(({ url }, response) =>
    response.writeHead(200, json).end(JSON.stringify({ status: "up", url })),
  );
  const answer = await (await proxyTo(`${upstream.url}/v2/`)).get("/health");
  expect([answer.body.url, violationsIn(answer)]).toEqual(["/v2/health", []]);
});

test.for([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["br", brotliCompressSync],
] as const)("a body in %s passes packed, and is checked both ways", async ([name, pack]) => {
  const packed = pack('{"name":1}');
  const upstream = await startUpstream((incoming, response) =>
    incoming.pipe(response.writeHead(201, { ...json, "content-encoding": name })),
  );
  const proxy = await proxyTo(upstream.url);
  const answer = await proxy.open("POST", "/branches", packed, { ...librarian, "content-encoding": name });
  expect(await bytesOf(answer)).toEqual(packed);
  expect(violationsIn(answer).map(({ location }: any) => location.join())).toEqual([
    "request,body,name",
    "response,body,id",
  ]);
});

test.for([
  ["with a length", 11 * 2 ** 20, {}],
  ["in chunks", 11 * 2 ** 20, { "transfer-encoding": "chunked" }],
  ["in chunks, by one byte", 10 * 2 ** 20 + 1, { "transfer-encoding": "chunked" }],
] as const)("a body past the limit, %s, passes unchecked, also under --errors", async ([, size, framing]) => {
  const upstream = await startUpstream(async (incoming, response) => {
    const bytes = await bytesOf(incoming);
    response.writeHead(201, json).end(bytes);
  });
  const proxy = await proxyTo(upstream.url, { errors: true });
  const body = randomBytes(size);
  const answer = await proxy.open("POST", "/branches", body, { ...librarian, ...framing });
  expect((await bytesOf(answer)).equals(body)).toBe(true);
  expect(violationsIn(answer)).toMatchObject(
    ["request", "response"].map((side) => ({ message: `${side} body is over 10 MB, so it is not checked` })),
  );
});

test("a body that unpacks past the limit is not checked, and a broken one is a violation", async () => {
  const bodies = [gzipSync(Buffer.alloc(11 * 2 ** 20, " ")), Buffer.from("plain")];
  const upstream = await startUpstream((_, response) =>
    response.writeHead(200, { ...json, "content-encoding": "gzip" }).end(bodies.shift()),
  );
  const proxy = await proxyTo(upstream.url);
  expect(violationsIn(await proxy.open("GET", "/health"))).toMatchObject([{ code: "unchecked" }]);
  expect(violationsIn(await proxy.open("GET", "/health"))).toMatchObject([
    { severity: "Error", message: "response body is not valid gzip" },
  ]);
});

test("HEAD keeps its length, a DELETE its body, and an answer its trailers", async () => {
  const upstream = await startUpstream(async (incoming, response) => {
    if (incoming.method === "HEAD") return response.writeHead(200, { ...json, "content-length": 15 }).end();
    response.write(await bytesOf(incoming));
    response.addTrailers({ "x-sum": "7" });
    response.end();
  });
  const proxy = await proxyTo(upstream.url);
  const head = await proxy.send("HEAD", "/health");
  expect([head.headers["content-length"], violationsIn(head)]).toEqual(["15", []]);
  const answer = await proxy.open("DELETE", "/other", "gone", { "transfer-encoding": "chunked" });
  expect([String(await bytesOf(answer)), answer.trailers]).toEqual(["gone", { "x-sum": "7" }]);
});

test("a dead upstream gets 502, and the proxy goes on", async () => {
  const port = await freePort();
  const proxy = await proxyTo(`http://127.0.0.1:${port}`);
  expect(await proxy.get("/health")).toMatchObject({
    status: 502,
    body: { detail: expect.stringContaining("ECONNREFUSED") },
  });
  await startUpstream((_, response) => response.writeHead(200, json).end('{"status":"up"}'), port);
  expect((await proxy.get("/health")).status).toBe(200);
});

test.for([
  ["is silent", 504, "", false],
  [
    "falls silent in a body",
    504,
    "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{",
    false,
  ],
  ["leaves in a body", 502, "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{", true],
  ["does not speak HTTP", 502, "hello\r\n", true],
  ["gives a status below 100", 502, "HTTP/1.1 042 Odd\r\nContent-Length: 0\r\n\r\n", true],
  ["switches protocols", 502, "HTTP/1.1 101 Go\r\nConnection: Upgrade\r\nUpgrade: x\r\n\r\n", false],
] as const)("an upstream that %s gets %i", async ([, status, text, ends]) => {
  const upstream = await startUpstream(({ socket }) => (ends ? socket.end(text) : socket.write(text)));
  const proxy = await proxyTo(upstream.url, status === 504 ? { timeout: 150 } : {});
  expect(await proxy.get("/health")).toMatchObject({ status, body: { status } });
});

test("a GET is sent again when the upstream has dropped an idle connection, and a POST is not", async () => {
  const used = new WeakSet();
  const upstream = await startUpstream(({ socket }, response) => {
    if (used.has(socket)) socket.destroy();
    else response.end(void used.add(socket));
  });
  const proxy = await proxyTo(upstream.url);
  const statuses = [];
  for (const method of ["GET", "GET", "POST"]) statuses.push((await proxy.send(method, "/health")).status);
  expect(statuses).toEqual([200, 200, 502]);
});

test("a client that leaves ends the upstream's request", async () => {
  const { server, url } = await startUpstream();
  const proxy = await proxyTo(url);
  const outgoing = request(`${proxy.url}/health`).on("error", () => undefined);
  outgoing.end();
  const [, response] = await once(server, "request");
  outgoing.destroy();
  await once(response, "close");
  expect(proxy.log).toEqual(["499 GET /health"]);
});

test("--cors answers a preflight and lets a page read the violations, and without it the upstream decides", async () => {
  const upstream = await startUpstream((_, response) => response.writeHead(200, { vary: "Accept" }).end());
  const origin = "https://app.example.org";
  const preflight = { origin, "access-control-request-method": "PUT" };
  const plain = await (await proxyTo(upstream.url, { errors: true })).send("OPTIONS", "/health", undefined, preflight);
  expect([plain.status, plain.headers["access-control-allow-origin"], violationsIn(plain)]).toEqual([
    200,
    undefined,
    [],
  ]);
  const proxy = await proxyTo(upstream.url, { cors: true });
  expect((await proxy.send("OPTIONS", "/health", undefined, preflight)).status).toBe(204);
  expect((await proxy.get("/health", { origin })).headers).toMatchObject({
    "access-control-allow-origin": origin,
    "access-control-expose-headers": expect.stringContaining("sl-violations"),
    vary: "Accept, Origin",
  });
});
