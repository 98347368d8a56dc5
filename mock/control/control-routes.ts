import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { getHeapStatistics } from "node:v8";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { contract as controlContract } from "../../generated/control/contract.js";
import { deferToDispatcher } from "../../runtime/fastify/contract-plugin.js";
import { Dispatcher } from "../../runtime/http/dispatcher.js";
import { defaultBodyLimit } from "../../runtime/http/server-options.js";
import type { Control } from "./control.js";
import { guardControl } from "./guard.js";

export interface ControlRoutesOptions {
  /** Given for a mock that others can reach. */
  password: string | undefined;
  urls: () => { url: string; ldapUrl: string };
  onError?: (error: unknown) => void;
}

const root = controlContract.basePath;

/** Where the control routes are: at the origin, and below the contract's base path. */
export function controlBases(basePath: string): string[] {
  return [...new Set([root, basePath + root])];
}

export function addControlRoutes(
  app: FastifyInstance,
  control: Control,
  { password, urls, onError }: ControlRoutesOptions,
): void {
  // Few runs use these routes, so their handlers load on demand.
  const handlers = {};
  let loading: Promise<unknown> | undefined;
  const loadHandlers = async (): Promise<unknown> =>
    Object.assign(handlers, (await import("./control-handlers.js")).controlHandlers(control, urls));
  const bases = controlBases(control.contract.basePath);
  for (const base of bases) app.get(`${base}/health`, () => ({ status: "ok" }));
  const groups = [
    { paths: ["/fixtures"], bodyLimit: fixturesLimit() },
    { paths: ["", "/*"], bodyLimit: defaultBodyLimit },
  ];
  for (const { paths, bodyLimit } of groups) {
    const dispatcher = new Dispatcher(controlContract, handlers, { bodyLimit, onError });
    const serve = async (request: FastifyRequest, reply: FastifyReply, base: string): Promise<unknown> => {
      const path = request.url.slice(base.length).replace(/\?.*/s, "");
      if (path === "/openapi.yaml") return reply.type("application/yaml").send(await readFile(documentFile()));
      if (path === "") return reply.redirect(`${base}/`);
      if (["GET", "HEAD"].includes(request.method) && (path === "/" || path.startsWith("/console/")))
        return (await import("../console/serve-console.js")).serveConsole(path, reply);
      await (loading ??= loadHandlers());
      await dispatcher.dispatch(request, reply, base);
      return reply;
    };
    void app.register((scope, _options, done) => {
      deferToDispatcher(scope, dispatcher, bodyLimit);
      for (const base of bases)
        for (const path of paths) {
          scope.route({
            method: ["GET", "POST", "PUT", "DELETE", "OPTIONS"],
            url: base + path,
            bodyLimit,
            // Before the body is read, so that a stranger cannot make the mock hold one.
            onRequest: (request, _reply, next) => (guardControl(request, password), next()),
            handler: (request, reply) => serve(request, reply, base),
          });
        }
      done();
    });
  }
}

/** Room for the dump of a million records, where the heap has room for them. */
function fixturesLimit(): number {
  return Math.min(512 * 1024 * 1024 - 1024, Math.floor(getHeapStatistics().heap_size_limit / 8));
}

function documentFile(): string {
  return join(dirname(createRequire(import.meta.url).resolve("livespec/package.json")), "specs/control/openapi.yaml");
}
