import type { Operation, ResponseSpec } from "../../runtime/contract/contract.js";
import { refTo, type SchemaObject } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import { readBodyContent } from "./read-bodies.js";
import { readExamples } from "./read-examples.js";
import { readParameter } from "./read-parameters.js";
import type { Reading } from "./reading.js";

const variantKey = "x-livespec-when-header";

export function readResponses(operation: Cursor, reading: Reading): Record<string, ResponseSpec> {
  const declared = operation.get("responses").entries();
  if (declared.length === 0) {
    reading.documents.warn(
      operation,
      "an operation declares no response, so it may answer with any status and no body.",
    );
    operation.object().responses = { default: { description: "Any response" } };
    return { default: { content: {} } };
  }
  return Object.fromEntries(
    declared.map(([status, cursor]) => [status, readResponse(reading.openapi.deref(cursor), reading)]),
  );
}

function readResponse(response: Cursor, reading: Reading): ResponseSpec {
  const headers = response
    .get("headers")
    .entries()
    .filter(([name]) => name.toLowerCase() !== "content-type")
    .map(([name, header]) => readParameter(name, "header", reading.openapi.deref(header), reading.documents));
  const byType = response
    .get("content")
    .entries()
    .map(([type, media]) => [type, readExamples(media, type, reading.documents)] as const);
  const examples = byType.filter(([, named]) => Object.keys(named).length > 0);
  return {
    content: readBodyContent(response, reading),
    headers: headers.length > 0 ? headers : undefined,
    examples: examples.length > 0 ? Object.fromEntries(examples) : undefined,
  };
}

const takenVariants = new WeakMap<object, Operation["variant"]>();

/** Moves a branch that only a request header selects out of the union, so that the usual body keeps its own type. */
export function takeVariant(response: Cursor, { registry }: Reading): Operation["variant"] {
  const media = response.at(["content", "application/json"]);
  if (!media.exists) return undefined;
  const branches = media.at(["schema", "anyOf"]).items();
  const variant = branches.find((branch) => branch.get(variantKey).exists);
  if (!variant) return takenVariants.get(media.object());

  const others = branches.filter((branch) => branch !== variant).map(({ value }) => value);
  media.object().schema = others.length === 1 ? others[0] : { anyOf: others };
  const schema = variant.object() as SchemaObject;
  const taken = {
    header: variant.get(variantKey).text(),
    schema: schema.$ref === undefined ? refTo(registry.add("Variant", schema)) : { $ref: schema.$ref },
  };
  takenVariants.set(media.object(), taken);
  return taken;
}
