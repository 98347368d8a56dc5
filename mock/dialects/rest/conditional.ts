import { createHash } from "node:crypto";
import { toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { HttpRequest, HttpResponse } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import type { Attributes } from "../../state/directory/entry.js";

/** It follows from the content alone, so it is the same after a restart. */
export function etagOf(content: unknown): string {
  return `"${createHash("sha256").update(toJson(content)).digest("hex").slice(0, 16)}"`;
}

/** Clients often drop the quotes, and proxies make a tag weak. */
function names(header: string, etag: string): boolean {
  const bare = (tag: string): string => tag.trim().replace(/^(W\/)?"|"$/g, "");
  return header.split(",").some((tag) => tag.trim() === "*" || bare(tag) === bare(etag));
}

/** Refuses a write whose `If-Match` or `If-None-Match` does not hold for the record, or for its absence. */
export function checkPreconditions(
  { isConditional }: Operation,
  { headers }: HttpRequest,
  record: Attributes | undefined,
): void {
  const { "if-match": wanted, "if-none-match": unwanted } = headers;
  if (!isConditional || (wanted ?? unwanted) === undefined) return;
  const etag = record && etagOf(record);
  if (wanted !== undefined && (etag === undefined || !names(wanted, etag)))
    throw new HttpError(
      412,
      `header.If-Match is ${wanted}, but ${etag === undefined ? "there is no such record" : `the record's ETag is ${etag}`}`,
    );
  if (unwanted !== undefined && etag !== undefined && names(unwanted, etag))
    throw new HttpError(412, `header.If-None-Match is ${unwanted}, but the record exists with the ETag ${etag}`);
}

export const answerConditionalReads: Interceptor<RoutedCall> = (call, next) =>
  call.operation.isConditional ? next(call).then((response) => asAsked(response, call)) : next(call);

function asAsked(response: HttpResponse, call: RoutedCall): HttpResponse {
  const { method, headers } = call.request;
  const { etag } = response.headers;
  if (!/^(GET|HEAD)$/.test(method) || response.status !== 200 || typeof etag !== "string") return response;
  if (headers["if-match"] !== undefined && !names(headers["if-match"], etag))
    throw new HttpError(412, `header.If-Match is ${headers["if-match"]}, but the ETag is ${etag}`);
  return names(headers["if-none-match"] ?? "", etag)
    ? { status: 304, headers: filterKeys(response.headers, (name) => !name.startsWith("content-")) }
    : response;
}
