import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { loadWithPlaces, type PlacedContract } from "../../generator/load/load-with-places.js";
import { type ProxyOptions, startProxy } from "../../proxy/start-proxy.js";
import { apiAt } from "./api.js";
import { repoRoot } from "./project.js";

export const libraryFiles = {
  openapi: [join(repoRoot, "examples/library-server/openapi.yaml")],
  asyncapi: [join(repoRoot, "examples/library-server/asyncapi.yaml")],
};
export const librarian = { authorization: "Bearer example-librarian-token", "x-api-key": "example-desk-key" };

let library: Promise<PlacedContract> | undefined;
export const loadLibrary = () => (library ??= loadWithPlaces(libraryFiles));

export async function startUpstream(listener?: RequestListener, port = 0) {
  const server = createServer(listener).listen(port, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** For the library's contract, unless the options have another. */
export async function proxyTo(url: string, options: Partial<ProxyOptions> = {}) {
  const [violations, log, errors] = [[] as string[], [] as string[], [] as unknown[]];
  const proxy = await startProxy({
    ...(await loadLibrary()),
    url,
    onRequest: ({ status, method, url }) => log.push(`${status} ${method} ${url}`),
    onViolation: (line) => violations.push(line.replace(/^\S*\//, "")),
    onError: (error) => errors.push(error),
    ...options,
  });
  onTestFinished(async () => {
    await proxy.stop();
    expect(errors).toEqual([]);
  });
  return { ...apiAt(proxy.url), stop: proxy.stop, violations, log };
}

export const violationsIn = ({ headers }: { headers: Record<string, unknown> }) =>
  JSON.parse(String(headers["sl-violations"] ?? "[]"));
