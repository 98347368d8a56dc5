import type { FastifyInstance } from "fastify";
import { isStreamOnly } from "../../runtime/contract/media.js";
import { dialectServer } from "../../runtime/fastify/contract-server.js";
import type { EngineOptions } from "../../runtime/http/server-options.js";
import { enforceSecurity } from "../auth/enforce-security.js";
import type { Control } from "../control/control.js";
import { addControlRoutes, controlBases, type ControlRoutesOptions } from "../control/control-routes.js";
import type { Dialect } from "../dialects/dialect.js";
import { allowOrigins } from "../edges/http/cors.js";
import { applyRequestFaults } from "../edges/http/inject-faults.js";
import { tapEvents } from "../edges/http/tap-streams.js";
import { routeOf } from "../world/faults.js";
import type { MockOptions } from "./mock-options.js";

export type HttpOptions = Pick<MockOptions, "auth" | "corsOrigins"> &
  Pick<EngineOptions, "keepAliveMs" | "onRequest" | "onError" | "https"> &
  ControlRoutesOptions;

function noCompiler(): never {
  throw new Error("No route of a mock has a Fastify schema");
}

/** Fastify would load its own validator and serialiser, which takes a twentieth of the start. */
const withoutCompilers = {
  schemaController: { compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler } },
};

/** The validating server with a dialect as its handlers, and what every mock has around that. */
export function createHttpServer(dialect: Dialect, control: Control, options: HttpOptions): FastifyInstance {
  const { contract, accounts, setFaults, openStreams } = control;
  const { keepAliveMs, onRequest, onError, https } = options;
  const { adapt, wordRefusal, rewrite } = dialect;
  const admit: Dialect["admit"] =
    dialect.admit ??
    (options.auth ? (operation, request) => enforceSecurity(operation, request, accounts, contract) : undefined);
  const app = dialectServer(
    contract,
    dialect.handlers,
    {
      ...{ adapt, wordRefusal, rewrite, keepAliveMs, onRequest, onError, https },
      admit: (operation, request, reply, channel) => {
        if (setFaults.all.length === 0) return admit?.(operation, request, reply, channel);
        const names = [(channel ?? operation).name, routeOf(operation)];
        if (isStreamOnly(operation)) names.push(operation.name);
        return applyRequestFaults(setFaults, { names }, reply).then(() => admit?.(operation, request, reply, channel));
      },
      watchStream: (link) => tapEvents(link, openStreams, accounts),
    },
    withoutCompilers,
  );
  const bases = controlBases(contract.basePath);
  const isControl = (url: string): boolean =>
    bases.some((base) => url.startsWith(`${base}/`) && url !== `${base}/health`);
  allowOrigins(app, contract, options.corsOrigins ?? [], isControl);
  dialect.install?.(app);
  addControlRoutes(app, control, options);
  return app;
}
