import { maxBodyDepth } from "../../runtime/base/json-limits.js";
import type { NamedSchemas, Schema } from "../../runtime/contract/schema.js";
import { type HttpError, InvalidRequest, tooDeep } from "../../runtime/wire/http-error.js";
import { type Finding, finding, schemaFinding, unchecked } from "./finding.js";

type Side = "request" | "response";

export function unreadable(side: Side, { problem, isBroken }: { problem: string; isBroken?: boolean }): Finding {
  return isBroken ? finding([side, "body"], `${side} body ${problem}`) : unchecked([side, "body"], problem);
}

/** A decoder's refusal as a finding. One that only tells of a limit of ours is no fault of the sender. */
export function bodyFinding(side: Side, error: HttpError, schema: Schema, named: NamedSchemas): Finding {
  const location = [side, "body"];
  if (error instanceof InvalidRequest) return schemaFinding(location, error.violation, schema, named);
  if (error.status === 415) return finding([side], `${side} ${error.message}`, { code: 415 });
  if (error.status === 413) return unchecked(location, "has too many fields");
  if (error.message === tooDeep().message) return unchecked(location, `is nested over ${maxBodyDepth} levels deep`);
  // The JSON parser's own words quote the text, which may hold a password.
  const message = error.message.replace(/(?<=^body is not valid JSON):.*/s, "");
  return finding(location, `${side} ${message}`, { code: 400, schemas: [schema] });
}
