import { memoizeByObject } from "../base/memoize.js";
import type { Content, Operation, ResponseSpec } from "./contract.js";
import { declaredResponse, flatBodyKind, type MediaKind, preferredType } from "./media-types.js";
import type { NamedSchemas, Schema } from "./schema.js";
import { factsOf } from "./schema-facts.js";

export * from "./media-types.js";

/** `preferredType`, worked out once. It is for a finished contract, whose content no longer changes. */
export const settledType = memoizeByObject(preferredType);

export function preferredSchema(content: Content = {}): Schema | undefined {
  return content[preferredType(content) ?? ""];
}

export function bodyKindOf(type: string, schema: Schema | undefined, schemas: NamedSchemas): MediaKind | "blob" {
  return flatBodyKind(type, factsOf(schema, schemas).flat);
}

/** The status that an operation gives when all goes well: its lowest 2xx, else whatever comes closest. */
export function successOf(operation: Operation): { status: number; response: ResponseSpec | undefined } {
  const keys = Object.keys(operation.responses).sort();
  const key =
    [/^2/, /^3/, /^default/, /^[45]/].map((pattern) => keys.find((each) => pattern.test(each))).find(Boolean) ??
    "default";
  const status = key === "default" ? 200 : Number(key.replace("XX", "00"));
  return { status, response: declaredResponse(operation, status) };
}

/** Whether an operation's one successful answer is 101, as a WebSocket's is. */
export function onlySwitchesProtocols({ responses }: Operation): boolean {
  return "101" in responses && !Object.keys(responses).some((key) => /^[23]/.test(key));
}

/** Whether an operation has no successful answer besides its stream. */
export function isStreamOnly(operation: Operation): boolean {
  const content = successOf(operation).response?.content ?? {};
  return Object.keys(content).length > 0 && preferredType(content) === undefined;
}
