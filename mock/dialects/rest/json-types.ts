import type { Contract } from "../../../runtime/contract/contract.js";
import { essenceOf } from "../../../runtime/contract/media.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";

/** Takes a type such as `application/x-acme-json-1.1` for JSON, unless the contract declares it. */
export function readVersionedJson({ operations }: Contract): Interceptor<HttpRequest> {
  return (request, next) => {
    const type = essenceOf(request.headers["content-type"] ?? "");
    if (/^application\/[\w.-]+-json-[\d.]+$/.test(type) && !operations.some(({ body }) => body && type in body.content))
      request.headers["content-type"] = "application/json";
    return next(request);
  };
}
