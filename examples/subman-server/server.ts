import type { FastifyInstance } from "livespec/runtime";
import { createServer } from "livespec/subman";
import type { Core } from "./core/core.js";
import { handlersFor } from "./handlers/index.js";

export function buildServer(core: Core): FastifyInstance {
  return createServer(handlersFor(core)).addHook("onRequest", (request, reply, done) => {
    const { method, url, headers } = request;
    const refusal = core.access.refusalOf({ method, url, authorization: headers.authorization });
    if (refusal) void reply.code(refusal.status).headers(refusal.headers).send(refusal.body);
    else done();
  });
}
