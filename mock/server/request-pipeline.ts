import type { Contract } from "../../runtime/contract/contract.js";
import { dialectConventions } from "../../runtime/dialects/registry.js";
import { Dispatcher } from "../../runtime/http/dispatcher.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import { compose, type Next } from "../../runtime/http/interceptor.js";
import { logRequests } from "../../runtime/http/log-requests.js";
import { parseRequestBody, validateRequest } from "../../runtime/http/request-reader.js";
import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import { enforceSecurity } from "../auth/enforce-security.js";
import type { Control } from "../control/control.js";
import { controlRoutes, type ControlRoutesOptions, healthRoute } from "../control/control-routes.js";
import type { Dialect } from "../dialects/dialect.js";
import { allowOrigins } from "../edges/http/cors.js";
import { injectFaults } from "../edges/http/inject-faults.js";
import { tapStreams } from "../edges/http/tap-streams.js";
import type { MockOptions } from "./mock-options.js";

export type PipelineOptions = Pick<MockOptions, "auth" | "corsOrigins" | "keepAliveMs" | "onError"> &
  ControlRoutesOptions & { onRequest: (entry: RequestLogEntry) => void };

export interface Pipeline {
  serve: Next<HttpRequest>;
  endStreams(): void;
}

/** All that happens to an HTTP request, in order. */
export function createPipeline(
  contract: Contract,
  dialect: Dialect,
  control: Control,
  options: PipelineOptions,
): Pipeline {
  const { world, accounts } = control;
  const { beforeRouting = [], admission, beforeValidation = [], formatError } = dialect;
  const dispatcher = new Dispatcher(contract, dialect.handlers, {
    ...dialectConventions[contract.dialect],
    ...(formatError && { formatError }),
    keepAliveMs: options.keepAliveMs,
    onError: options.onError,
    // Once the operation is known.
    interceptors: [
      injectFaults(world.faults),
      ...(admission ?? [options.auth ? enforceSecurity(accounts, contract) : undefined]),
      parseRequestBody,
      ...beforeValidation,
      validateRequest,
      tapStreams(world.streams),
    ],
  });
  const serve = compose(
    [
      ...beforeRouting,
      controlRoutes(control, contract, options),
      allowOrigins(contract, options.corsOrigins ?? []),
      healthRoute(contract),
      logRequests(options.onRequest),
    ],
    dispatcher.dispatch,
  );
  return { serve, endStreams: () => dispatcher.endStreams() };
}
