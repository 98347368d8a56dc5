import { METHODS } from "node:http";
import { fastify, type FastifyInstance } from "fastify";
import type { Contract } from "../contract/contract.js";
import { refuseUnparsable } from "../node/refuse-unparsable.js";
import type { ServiceOptions } from "../server/contract-service.js";
import { mountRoutes } from "./contract-plugin.js";
import { FastifyAdapter } from "./fastify-adapter.js";

/** A Fastify app that serves the contract, and words every refusal as its dialect does. */
export function contractServer(contract: Contract, handlers: object, options: ServiceOptions = {}): FastifyInstance {
  const adapter = new FastifyAdapter(contract, handlers, options);
  const app = fastify({
    ...(options.https && { https: options.https }),
    bodyLimit: adapter.bodyLimit,
    forceCloseConnections: true,
    frameworkErrors: adapter.refuse,
    clientErrorHandler: (error, socket) => void refuseUnparsable(error, socket, adapter.serve),
  });
  for (const method of new Set(contract.operations.map((operation) => operation.method))) {
    if (METHODS.includes(method) && !app.supportedMethods.includes(method))
      app.addHttpMethod(method, { hasBody: true });
  }
  if (contract.operations.some(({ method, body }) => method === "GET" && body))
    app.addHttpMethod("GET", { hasBody: true, overrideExisting: true });
  void app.register(mountRoutes(adapter, contract, options));
  void app.register((fallback, _options, done) => {
    adapter.takeOver(fallback);
    fallback.setNotFoundHandler((request, reply) => adapter.answer(request, reply));
    done();
  });
  return app;
}
