import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createAdaptorServer } from "@hono/node-server";
import express from "express";
import { Hono } from "hono";
import { afterAll, onTestFinished } from "vitest";
import { generate } from "../../generator/index.js";

/** The generated code of `{ openapi, asyncapi }`, for one test file. */
export async function generated(documents: Record<string, object>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "livespec-")));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  for (const [kind, document] of Object.entries(documents))
    writeFileSync(join(root, `${kind}.json`), JSON.stringify(document));
  const config = Object.keys(documents).map((kind) => `${kind}: ${kind}.json\n`);
  writeFileSync(join(root, "livespec.yaml"), config.join(""));
  await generate({ contract: root, out: join(root, "out") });
  return import(join(root, "out/server.ts"));
}

export async function listen(server: Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export interface Served {
  send: (path: string, init?: RequestInit) => Promise<Response>;
  url: string;
  endStreams: () => unknown;
}

const at = (url: string, endStreams: () => unknown): Served => ({
  url,
  send: (path, init) => fetch(url + path, init),
  endStreams,
});

async function withMiddleware(middleware: any, server: Server, mountPath = "") {
  middleware.acceptWebSockets(server, mountPath);
  onTestFinished(middleware.endStreams);
  return at((await listen(server)) + mountPath, middleware.endStreams);
}

export const adapters: Record<string, (code: any, handlers: object, options?: object) => Promise<Served>> = {
  async Fastify(code, handlers, options) {
    const app = code.createServer(handlers, options);
    onTestFinished(() => app.close());
    return at(await app.listen({ host: "127.0.0.1", port: 0 }), () => app.close());
  },
  async Web(code, handlers, options) {
    const handler = code.createHandler(handlers, options);
    const url = "http://localhost";
    onTestFinished(handler.endStreams);
    return { url, send: (path, init) => handler(new Request(url + path, init)), endStreams: handler.endStreams };
  },
  async Hono(code, handlers, options) {
    const handler = code.createHandler(handlers, options);
    const app = new Hono().mount("/api", handler);
    const server = createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }) as Server;
    return at(`${await listen(server)}/api`, handler.endStreams);
  },
  "node:http"(code, handlers, options) {
    const middleware = code.createMiddleware(handlers, options);
    return withMiddleware(middleware, createServer(middleware));
  },
  Express(code, handlers, options) {
    const middleware = code.createMiddleware(handlers, options);
    return withMiddleware(middleware, createServer(express().use("/api", middleware)), "/api");
  },
  "Express with its parsers"(code, handlers, options) {
    const middleware = code.createMiddleware(handlers, options);
    const app = express().use(express.json(), express.urlencoded({ extended: true }), express.text());
    return withMiddleware(middleware, createServer(app.use("/api", middleware)), "/api");
  },
};

export const withSockets = ["Fastify", "node:http", "Express"];

export const posting = (body: unknown, headers: object = {}) => ({
  method: "POST",
  body: JSON.stringify(body),
  headers: { "content-type": "application/json", ...headers },
});
