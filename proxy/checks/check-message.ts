import { isNestedOver, maxBodyDepth } from "../../runtime/base/json-limits.js";
import type { Message } from "../../runtime/contract/contract.js";
import { payloadSchemaOf } from "../../runtime/contract/messages.js";
import type { NamedSchemas } from "../../runtime/contract/schema.js";
import { factsOf } from "../../runtime/contract/schema-facts.js";
import { Validator } from "../../runtime/validation/validator.js";
import { parseJsonOrKeep } from "../../runtime/wire/coerce.js";
import { type Finding, finding, schemaFinding, unchecked } from "./finding.js";

/** How an event, a line or a WebSocket's message fails to be any of the messages that it may be. */
export function checkMessage(
  side: "request" | "response",
  text: string,
  candidates: Message[],
  schemas: NamedSchemas,
): Finding | undefined {
  const location = [side, "message"];
  if (isNestedOver(text, maxBodyDepth)) return unchecked(location, `is nested over ${maxBodyDepth} levels deep`);
  const [validator, value] = [Validator.for(schemas, side), parseJsonOrKeep(text)];
  let nearest: Finding | undefined;
  let bestFit = -1;
  for (const message of candidates) {
    const schema = payloadSchemaOf(message);
    const isText = factsOf(schema, schemas).types.join() === "string" && typeof value !== "string";
    const violation = validator.check(schema, isText ? text : value);
    if (!violation) return undefined;
    // A wrong constant means that this is another message, and the deepest fault is in the one that was meant.
    const fit = violation.keyword === "const" ? 0 : violation.path.length + 1;
    if (fit > bestFit) [nearest, bestFit] = [schemaFinding(location, violation, schema, schemas), fit];
  }
  return nearest ?? finding(location, `${side} message is not declared: the channel has none in this direction`);
}
