import { createHash } from "node:crypto";
import { toJson } from "../../../runtime/base/exact-json.js";
import { type JsonObject, preview } from "../../../runtime/base/json.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import type { Attributes } from "../../state/directory/entry.js";
import type { Pointer } from "./pointer.js";
import { headerOf, invalidRequest, optionOf } from "./request-options.js";
import { compileFilter } from "./rql/compile.js";
import { revisionOf } from "./thing.js";

/** D8. `value` is what the Thing has at the pointer. */
export function entityTag(record: Attributes, pointer: Pointer, value: unknown): string {
  if (pointer.length === 0) return `"rev:${revisionOf(record)}"`;
  return `"hash:${createHash("sha256").update(toJson(value)).digest("hex").slice(0, 16)}"`;
}

/**
 * It refuses with 412, or says that a read may answer 304. Where there is nothing yet, `tag` is undefined, and a
 * condition is tested on an empty Thing.
 */
export function checkPreconditions(
  request: HttpRequest,
  tag?: string,
  thing: JsonObject = {},
): "notModified" | undefined {
  const condition = optionOf(request, "condition");
  const holds = compileFilter(condition, "condition");
  const outcome = checkEntityTags(request, tag);
  if (holds(thing)) return outcome;
  throw new CodedError(412, "things:condition.failed", `The condition ${preview(condition)} does not hold`);
}

const ifEqualValues = ["update", "skip", "skip-minimizing-merge"] as const;

/** What to do with a write that changes nothing. */
export function ifEqualOf(request: HttpRequest): (typeof ifEqualValues)[number] {
  const given = headerOf(request, "if-equal") ?? "update";
  const known = ifEqualValues.find((each) => each === given);
  if (known) return known;
  throw invalidRequest(`header.if-equal must be one of ${ifEqualValues.join(", ")}, but is ${preview(given)}`);
}

function checkEntityTags({ headers, method }: HttpRequest, tag: string | undefined): "notModified" | undefined {
  const lists = (header: string, strip: RegExp): boolean =>
    tag !== undefined && header.split(",").some((each) => ["*", tag].includes(each.trim().replace(strip, "")));
  const fail = (name: string): never => {
    const message = `The precondition ${name} does not hold: the current ETag is ${tag ?? "absent"}`;
    throw new CodedError(412, "things:precondition.failed", message, tag === undefined ? {} : { etag: tag });
  };
  const { "if-match": ifMatch, "if-none-match": ifNoneMatch } = headers;
  // Only If-None-Match takes a weak tag for a strong one (RFC 9110).
  if (ifMatch !== undefined && !lists(ifMatch, /^$/)) fail("If-Match");
  if (ifNoneMatch === undefined || !lists(ifNoneMatch, /^W\//)) return undefined;
  return method === "GET" || method === "HEAD" ? "notModified" : fail("If-None-Match");
}
