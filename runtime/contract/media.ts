import { memoizeByObject, memoizeByText } from "../base/memoize.js";
import type { Content, Operation, ResponseSpec } from "./contract.js";
import type { Schema } from "./schema.js";

export type MediaKind = "json" | "form" | "multipart" | "text" | "binary";

export const eventStreamType = "text/event-stream";

/** A Content-Type without its parameters. */
export const essenceOf = memoizeByText((contentType: string): string => {
  const end = contentType.indexOf(";");
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
});

export const mediaKindOf = memoizeByText((contentType: string): MediaKind => {
  const type = essenceOf(contentType);
  if (type.endsWith("/json") || type.endsWith("+json") || type === "*/*") return "json";
  if (type === "application/x-www-form-urlencoded") return "form";
  if (type === "multipart/form-data") return "multipart";
  return type.startsWith("text/") || type.endsWith("xml") ? "text" : "binary";
});

const kindsByPreference: MediaKind[] = ["json", "form", "multipart", "text", "binary"];

/** The media type that handlers and clients are typed for. `Body` in `operation-types.ts` makes the same choice. */
export function preferredType(content: Content): string | undefined {
  const types = Object.keys(content).filter((type) => essenceOf(type) !== eventStreamType);
  return kindsByPreference.map((kind) => types.find((type) => mediaKindOf(type) === kind)).find(Boolean);
}

/** The same, worked out once. It is for a finished contract, whose content no longer changes. */
export const settledType = memoizeByObject(preferredType);

export function preferredSchema(content: Content = {}): Schema | undefined {
  return content[preferredType(content) ?? ""];
}

/** A Content-Type to send for a declared media type, which may be a range such as `image/*`. */
export function concreteType(declared: string): string {
  if (!declared.includes("*")) return declared;
  const kind = mediaKindOf(declared);
  return kind === "json" ? "application/json" : kind === "text" ? "text/plain" : declared.replace("*", "octet-stream");
}

/** The declared media type that covers a message's Content-Type. Any JSON type stands in for another. */
export function declaredType(content: Content, contentType: string): string | undefined {
  const type = essenceOf(contentType);
  const types = Object.keys(content);
  const find = (wanted: string): string | undefined => types.find((declared) => essenceOf(declared) === wanted);
  const found = find(type) ?? find(type.replace(/\/.*/, "/*")) ?? find("*/*");
  return found ?? (mediaKindOf(type) === "json" ? types.find((each) => mediaKindOf(each) === "json") : undefined);
}

export function declaredResponse({ responses }: Operation, status: number): ResponseSpec | undefined {
  return responses[status] ?? responses[`${Math.floor(status / 100)}XX`] ?? responses.default;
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

/** Whether an operation has no successful answer besides its stream. */
export function isStreamOnly(operation: Operation): boolean {
  const content = successOf(operation).response?.content ?? {};
  return Object.keys(content).length > 0 && preferredType(content) === undefined;
}
