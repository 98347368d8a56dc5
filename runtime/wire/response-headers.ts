import { memoizeByObject } from "../base/memoize.js";
import type { Parameter, ResponseSpec } from "../contract/contract.js";
import type { NamedSchemas } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import { Validator } from "../validation/validator.js";
import type { Violation } from "../validation/violation.js";
import { parameterReader } from "./decode-parameter.js";
import { asHeaderText, encodeParameter } from "./encode-parameter.js";

/** The server that carries a response sets these, whatever the contract declares. */
const framingHeaders = /^(content-(length|type)|transfer-encoding|connection|keep-alive|upgrade|trailer|date)$/i;

/** The declared headers that are a handler's to send. */
export const ownHeadersOf = memoizeByObject(({ headers = [] }: ResponseSpec): Parameter[] =>
  headers.filter(({ name }) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !framingHeaders.test(name)),
);

const readersIn = memoizeByObject((schemas: NamedSchemas) =>
  memoizeByObject((header: Parameter) => parameterReader(header, { schemas, direction: "response" })),
);

/** A value as its header's lines. Text is taken to be written out already, and a list of texts to be lines. */
export function headerLines(header: Parameter, value: unknown): string | string[] {
  if (typeof value === "string" || typeof value === "bigint" || value instanceof URL)
    return asHeaderText(String(value));
  const isLines =
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((line) => typeof line === "string") &&
    header.style === undefined;
  return isLines ? value.map(asHeaderText) : encodeParameter(header, value);
}

/** How a response's header breaks its declaration. `lines` is undefined when it is absent. */
export function checkHeader(
  header: Parameter,
  lines: string | string[] | undefined,
  schemas: NamedSchemas,
): Violation | undefined {
  const { name, schema, required } = header;
  if (lines === undefined) return required ? { path: [], keyword: "required", problem: "is required" } : undefined;
  const validator = Validator.for(schemas, "response");
  if (name.toLowerCase() !== "set-cookie") {
    const value = readersIn(schemas)(header)(new Map([[name, [[lines].flat().join()]]]));
    return value === undefined ? undefined : validator.check(schema, value);
  }
  // A cookie may hold commas, so its lines never merge (RFC 6265).
  const isList = factsOf(schema, schemas).types.includes("array");
  return (isList ? [[lines].flat()] : [lines].flat()).map((each) => validator.check(schema, each)).find(Boolean);
}
