import { conform } from "../../../common/sample/conform.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { mapValues } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { concreteType, declaredResponse, mediaKindOf, preferredType } from "../../../runtime/contract/media.js";
import { type Schema, typesOf } from "../../../runtime/contract/schema.js";
import { type FormattedError, problemDetails } from "../../../runtime/http/error-response.js";
import { HttpError, InvalidRequest } from "../../../runtime/http/http-error.js";
import { InjectedError } from "../../edges/http/inject-faults.js";
import { PreferenceError } from "./responder.js";

/** A refusal with the contract's own status and error body, where it has them. */
export function declaredError(error: HttpError, operation: Operation, reader: SchemaReader): FormattedError {
  // The mock's own failure must show its reason, for which the contract's body may have no place.
  if (error instanceof PreferenceError || (error.status >= 500 && !(error instanceof InjectedError)))
    return problemDetails(error);
  const status = statusesFor(error).find((each) => each in operation.responses) ?? error.status;
  const content = declaredResponse(operation, status)?.content ?? {};
  const type = preferredType(content);
  // A lone `default` describes success.
  const describesErrors = Object.keys(operation.responses).some((key) => key !== "default");
  if (type === undefined || mediaKindOf(type) !== "json" || !describesErrors)
    return problemDetails(new HttpError(status, error.message));
  const schema = content[type] ?? true;
  const body = draft(schema, "message", { status, message: error.message }, reader, 0) ?? {};
  return { status, contentType: concreteType(type), body: conform(body, schema, reader, operation.name) };
}

/** Those that may stand for a refusal, best first. */
function statusesFor(error: HttpError): number[] {
  if (error instanceof InjectedError) return [];
  if (error instanceof InvalidRequest) return [422, 400];
  return error.status === 400 || error.status === 409 ? [error.status, 422, 400] : [];
}

/** Puts the message and the status wherever the fields' names suggest that they go. */
function draft(
  schema: Schema,
  name: string,
  facts: { status: number; message: string },
  reader: SchemaReader,
  depth: number,
): unknown {
  const [branch] = reader.branches(schema);
  if (depth > 5) return undefined;
  if (branch !== undefined) return draft(branch, name, facts, reader, depth + 1);
  const { properties, items } = reader.flat(schema);
  const types = typesOf(schema, reader.schemas);
  if (properties) return mapValues(properties, (field, key) => draft(field, key, facts, reader, depth + 1));
  if (items !== undefined) return [draft(items, name, facts, reader, depth + 1)].filter((item) => item !== undefined);
  if (/status|code/i.test(name))
    return types.includes("integer") || types.includes("number") ? facts.status : undefined;
  if (depth === 0 && !types.includes("string")) return { message: facts.message };
  return types.includes("string") && /message|msg|detail|description|reason|error|title|body/i.test(name)
    ? facts.message
    : undefined;
}
