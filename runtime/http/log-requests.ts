import type { HttpRequest } from "./http-message.js";
import type { Interceptor } from "./interceptor.js";
import type { RequestLogEntry } from "./server-options.js";

export function logRequests(onRequest: (entry: RequestLogEntry) => void): Interceptor<HttpRequest> {
  return async (request, next) => {
    const startedAt = performance.now();
    const response = await next(request);
    const { method, originalUrl: url } = request;
    const { status, reason } = response;
    onRequest({ method, url, status, reason, milliseconds: performance.now() - startedAt });
    return response;
  };
}
