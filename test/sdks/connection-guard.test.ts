import { once } from "node:events";
import { createServer, get } from "node:http";
import { type AddressInfo, connect, Socket } from "node:net";
import { connect as connectSecurely } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { guardConnections } from "./connection-guard.js";

async function listen(location?: string) {
  const server = createServer((_request, response) =>
    response.writeHead(location ? 302 : 204, location ? { location } : {}).end(),
  );
  const connections: Socket[] = [];
  server.on("connection", (socket) => connections.push(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { port, url: `http://127.0.0.1:${port}`, connections };
}

function guarding(url: string) {
  const { refused, remove } = guardConnections(url);
  onTestFinished(remove);
  return refused;
}

const ways: Record<string, (port: number) => Promise<unknown>> = {
  fetch: (port) => fetch(`http://127.0.0.1:${port}`),
  http: (port) => once(get({ host: "127.0.0.1", port }), "response"),
  net: (port) => once(connect(port, "127.0.0.1"), "connect"),
  socket: (port) => once(new Socket().connect(port, "127.0.0.1"), "connect"),
  tls: (port) => once(connectSecurely({ host: "127.0.0.1", port }), "secureConnect"),
};

test.for(Object.keys(ways))("%s reaches no other server", async (way) => {
  const [allowed, other] = [await listen(), await listen()];
  const refused = guarding(allowed.url);
  await expect(ways[way]!(other.port)).rejects.toThrow();
  expect((await fetch(allowed.url)).status).toBe(204);
  expect([refused, other.connections]).toEqual([[`127.0.0.1:${other.port}`], []]);
});

test("a redirect to another server is not followed", async () => {
  const other = await listen();
  const allowed = await listen(other.url);
  const refused = guarding(allowed.url);
  await expect(fetch(allowed.url)).rejects.toThrow();
  expect([refused, other.connections]).toEqual([[`127.0.0.1:${other.port}`], []]);
});

test("a name is refused before it is looked up", async () => {
  const [allowed, other] = [await listen(), await listen()];
  guarding(allowed.url);
  const names: string[] = [];
  const socket = connect({ host: "localhost", port: other.port, lookup: (name) => names.push(name) });
  await expect(once(socket, "connect")).rejects.toThrow("is not the mock");
  expect(names).toEqual([]);
});
