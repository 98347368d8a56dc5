// It resolves no schema, so that a client's bundle can do without that code.
import { parseParameterised } from "../base/accept.js";
import { getOwn } from "../base/json.js";
import { memoizeByText } from "../base/memoize.js";
import type { Content, Operation, ResponseSpec } from "./contract.js";
import type { Schema, SchemaObject } from "./schema.js";

export type MediaKind = "json" | "form" | "multipart" | "text" | "binary";

export const eventStreamType = "text/event-stream";
export const usualEndMarker = "[DONE]";
export const jsonSequenceType = /[/+]json-seq\b/i;

/** Whether a body of this type is one JSON value a line. */
export function isJsonLinesType(type: string): boolean {
  return (
    jsonSequenceType.test(type) ||
    /[/+](x-)?(nd-?json|ldjson|jsonl|json-?lines|json-stream|stream\+json)$/.test(essenceOf(type))
  );
}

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

/** Marks a binary body under a media type of text, which an earlier release took for a string. */
export const bytesKeyword = "x-livespec-bytes";

/** The keywords of a schema that is flat already. */
export function keywordsOf(flat: Schema | undefined): Readonly<SchemaObject> {
  return typeof flat === "object" ? flat : {};
}

/** As `mediaKindOf`, but a binary schema means bytes: a `blob` under a JSON type or any type, as the types have it. */
export function flatBodyKind(type: string, flat: Schema | undefined): MediaKind | "blob" {
  if (bytesKeyword in keywordsOf(flat)) return "binary";
  const kind = mediaKindOf(type);
  return kind === "json" && keywordsOf(flat).format === "binary" ? "blob" : kind;
}

export const bytesType = "application/octet-stream";
const usualTypes: Record<string, string> = {
  text: "text/plain",
  image: "image/png",
  audio: "audio/mpeg",
  video: "video/mp4",
  font: "font/woff2",
  multipart: "multipart/mixed",
};

export function isInRange(type: string, range: string): boolean {
  const [start = "", end] = essenceOf(range).split(/\*(?:\/\*)?/);
  return end === undefined
    ? essenceOf(type) === start
    : essenceOf(type).startsWith(start) && essenceOf(type).endsWith(end);
}

/** A Content-Type to send for a declared media type. A range such as `image/*` takes the first candidate that is in it. */
export function concreteType(declared: string, isBytes = false, candidates: readonly string[] = []): string {
  if (!essenceOf(declared).includes("*")) return declared;
  const fitting = candidates.find((each) => /^[^*]+\/[^*]+$/.test(each) && isInRange(each, declared));
  const usual = mediaKindOf(declared) === "json" && !isBytes ? "application/json" : undefined;
  return fitting ?? usual ?? getOwn(usualTypes, essenceOf(declared).replace(/\/.*/, "")) ?? bytesType;
}

/** How many parameters two media types share, or -1 where they give one of them different values. */
export function agreementOf(declared: string, given: ReadonlyMap<string, string>): number {
  let shared = 0;
  for (const [name, value] of parseParameterised(declared).parameters) {
    if (name === "charset" || name === "boundary" || !given.has(name)) continue;
    if (given.get(name) !== value) return -1;
    shared++;
  }
  return shared;
}

/** The declared media type that covers a message's Content-Type. Any JSON type stands in for another. */
export function declaredType(content: Content, contentType: string): string | undefined {
  const { value: type, parameters } = parseParameterised(contentType);
  const types = Object.keys(content);
  const alike = types.filter((declared) => essenceOf(declared) === type);
  if (alike.length > 1) {
    // Only their parameters tell these apart (RFC 9110, 8.3.1).
    const agreement = (declared: string): number => agreementOf(declared, parameters);
    const demand = (declared: string): number => agreementOf(declared, parseParameterised(declared).parameters);
    const isUndescribed = (declared: string): number => Number(content[declared] === true);
    return alike
      .filter((each) => agreement(each) >= 0)
      .sort((a, b) => agreement(b) - agreement(a) || demand(a) - demand(b) || isUndescribed(a) - isUndescribed(b))[0];
  }
  if (alike[0] !== undefined) return alike[0];
  const [range] = types
    .filter((each) => isInRange(type, each))
    .sort((a, b) => essenceOf(b).length - essenceOf(a).length);
  return range ?? (mediaKindOf(type) === "json" ? types.find((each) => mediaKindOf(each) === "json") : undefined);
}

export function declaredResponse(
  { responses }: Pick<Operation, "responses">,
  status: number,
): ResponseSpec | undefined {
  return responses[status] ?? responses[`${Math.floor(status / 100)}XX`] ?? responses.default;
}
