import type { FastifyError, FastifyInstance, FastifyPluginCallback } from "fastify";
import type { Contract } from "../contract/contract.js";
import { segmentsOf } from "../contract/path-template.js";
import { Dispatcher } from "../http/dispatcher.js";
import { HttpError } from "../http/http-error.js";
import { defaultBodyLimit, type EngineOptions, type ServerOptions } from "../http/server-options.js";

/** The contract's routes, to register on a Fastify app beside routes of its own. */
export function contractPlugin(
  contract: Contract,
  handlers: object,
  options: ServerOptions = {},
): FastifyPluginCallback {
  return mountDispatcher(new Dispatcher(contract, handlers, options), contract, options);
}

export function mountDispatcher(
  dispatcher: Dispatcher,
  contract: Contract,
  { basePath = contract.basePath, bodyLimit = defaultBodyLimit }: EngineOptions,
): FastifyPluginCallback {
  return (app, _options, done) => {
    deferToDispatcher(app, dispatcher, bodyLimit);
    app.addHook("preClose", (closed) => {
      dispatcher.endStreams();
      closed();
    });
    const ownBase = basePath.replace(/\/$/, "");
    const base = app.prefix.replace(/\/$/, "") + ownBase;
    for (const url of claimedUrls(contract)) {
      app.all(ownBase + url || "/", { bodyLimit }, (request, reply) => void dispatcher.dispatch(request, reply, base));
    }
    if (ownBase !== "" && contract.operations.some(({ path }) => path === "/")) {
      app.all(`${ownBase}/`, { bodyLimit }, (request, reply) => void dispatcher.dispatch(request, reply, base));
    }
    done();
  };
}

/** The dispatcher words errors and the operation decides how a body is read, so Fastify only collects the bytes. */
export function deferToDispatcher(app: FastifyInstance, dispatcher: Dispatcher, bodyLimit: number): void {
  app.setErrorHandler((error: FastifyError, _request, reply) => {
    dispatcher.refuse(asRefusal(error, bodyLimit), reply);
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, bytes, done) => done(null, bytes));
}

/** Turns a client's fault that Fastify or an app's hook found into ours, and leaves any other error as it is. */
export function asRefusal(error: FastifyError, bodyLimit: number): unknown {
  if (error.code === "FST_ERR_CTP_BODY_TOO_LARGE") return new HttpError(413, `body is over ${bodyLimit} bytes`);
  return error.statusCode !== undefined && error.statusCode < 500
    ? new HttpError(error.statusCode, error.message)
    : error;
}

/** Only the contract's own first segments are claimed, so that the app's other routes and its 404 keep working. */
function claimedUrls({ operations }: Contract): Set<string> {
  return new Set(
    operations.flatMap(({ path }) => {
      const [first] = segmentsOf(path);
      if (first === undefined) return [""];
      return /^[\w.~-]+$/.test(first) ? [`/${first}`, `/${first}/*`] : ["/*"];
    }),
  );
}
