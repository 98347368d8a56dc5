import type { HttpRequest, HttpResponse } from "./http-message.js";
import type { Interceptor } from "./interceptor.js";
import type { RequestLogEntry } from "./server-options.js";

export interface Exchange {
  request: HttpRequest;
  response: HttpResponse;
}

export function logRequests(onRequest: (entry: RequestLogEntry, exchange: Exchange) => void): Interceptor<HttpRequest> {
  return async (request, next) => {
    const startedAt = performance.now();
    const response = await next(request);
    const { method, originalUrl: url } = request;
    const { status, reason } = response;
    onRequest({ method, url, status, reason, milliseconds: performance.now() - startedAt }, { request, response });
    return response;
  };
}
