import { memoizeByObject } from "../../runtime/base/memoize.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { dialectConventions } from "../../runtime/dialects/registry.js";
import { allowOrigins } from "../../runtime/http/cors.js";
import { Dispatcher } from "../../runtime/http/dispatcher.js";
import { compose } from "../../runtime/http/interceptor.js";
import { type Exchange, logRequests } from "../../runtime/http/log-requests.js";
import { parseRequestBody, validateRequest } from "../../runtime/http/request-reader.js";
import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import { enforceSecurity, requireAnyCredentials } from "../auth/enforce-security.js";
import type { Control } from "../control/control.js";
import { controlRoutes, type ControlRoutesOptions, healthRoute } from "../control/control-routes.js";
import type { Dialect } from "../dialects/dialect.js";
import { corsPolicy } from "../edges/http/cors.js";
import type { HttpService } from "../edges/http/http-listener.js";
import { injectFaults } from "../edges/http/inject-faults.js";
import { tapStreams } from "../edges/http/tap-streams.js";
import type { WebhookEdge } from "../edges/webhook/webhook-edge.js";
import { ChannelRouter } from "../../runtime/sockets/channel-router.js";
import { serveChannels } from "../edges/websocket/serve-channels.js";
import { runHandlers } from "../handlers/run-handlers.js";
import type { MockOptions } from "./mock-options.js";

export type PipelineOptions = Pick<MockOptions, "auth" | "corsOrigins" | "keepAliveMs" | "onError"> &
  Pick<MockOptions, "webhookUrl" | "webhookSecret" | "callbackHosts" | "onWarning"> &
  ControlRoutesOptions & { onRequest: (entry: RequestLogEntry, exchange?: Exchange) => void };

export interface Pipeline extends HttpService {
  endStreams(): void;
}

const channelRouterOf = memoizeByObject((contract: Contract) => new ChannelRouter(contract));

/** All that happens to an HTTP request, in order. */
export function createPipeline(
  contract: Contract,
  dialect: Dialect,
  control: Control,
  webhooks: WebhookEdge,
  options: PipelineOptions,
): Pipeline {
  const { world, accounts } = control;
  const { beforeRouting = [], admission, beforeValidation = [], formatError } = dialect;
  const dispatcher: Dispatcher = new Dispatcher(contract, dialect.handlers, {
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
      webhooks.callBack(contract),
      runHandlers(control, {
        schemas: contract.schemas,
        refuse: (error, { request, operation }) => dispatcher.refuse(error, request, operation),
        report: (error) => dispatcher.report(error),
      }),
    ],
  });
  const cors = corsPolicy(options.corsOrigins ?? []);
  const channels = channelRouterOf(contract);
  const serve = compose(
    [
      ...beforeRouting,
      controlRoutes(control, contract, options),
      allowOrigins(contract, cors),
      healthRoute(contract),
      logRequests(options.onRequest),
      serveChannels(channels, world, dispatcher, {
        ...options,
        allowsOrigin: cors.isAllowed,
        onError: options.onError ?? console.error,
        authenticate: options.auth ? (request) => requireAnyCredentials(request, accounts, contract) : undefined,
      }),
    ],
    dispatcher.dispatch,
  );
  return {
    serve,
    hasSocketAt: (url) => channels.find("websocket", url).length > 0,
    endStreams: () => dispatcher.endStreams(),
  };
}
