import { METHODS } from "node:http";
import { didYouMean } from "../../common/input/did-you-mean.js";
import { essenceOf, eventStreamType, isJsonLinesType } from "../../runtime/contract/media.js";
import type { Cursor } from "../documents/cursor.js";
import type { Reading } from "./reading.js";

/** Says which parts of an operation are valid, but have no effect here. */
export function warnOfUnhonoured(
  method: string,
  item: Cursor,
  operation: Cursor,
  { documents, openapi }: Reading,
): void {
  const warnIf = (cursor: Cursor, message: string): void =>
    cursor.exists ? documents.warn(cursor, message) : undefined;
  if (!METHODS.includes(method.toUpperCase()))
    documents.warn(operation, `this version of Node cannot serve the method ${method.toUpperCase()}.`);
  const firstUrl = (holder: Cursor): unknown => holder.at(["servers", "0", "url"]).value;
  for (const holder of [item, operation].filter((each) => firstUrl(each) !== firstUrl(openapi.root)))
    warnIf(
      holder.get("servers"),
      "servers of a single path are ignored: every path is under the document's first server.",
    );

  const request = operation.get("requestBody");
  const bodies = [
    request,
    ...operation
      .get("responses")
      .entries()
      .map(([, response]) => response),
  ];
  const contents = bodies.flatMap((body) =>
    openapi
      .deref(body)
      .get("content")
      .entries()
      .map(([type, media]) => ({ type, media, isAnswer: body !== request })),
  );
  for (const { type, media, isAnswer } of contents) {
    for (const key of ["itemEncoding", "prefixEncoding"])
      warnIf(media.get(key), `"${key}" is ignored: only the named fields of a form can have an encoding.`);
    if (essenceOf(type) !== eventStreamType && !(isAnswer && isJsonLinesType(type)))
      warnIf(
        media.get("itemSchema"),
        `the items of ${type} are not typed or checked. Only those of an event stream or of an answer in JSON lines are.`,
      );
  }
}

export function warnOfUnknownKeys(cursor: Cursor, known: string[], { documents }: Reading): void {
  for (const [key, member] of cursor.entries()) {
    if (known.includes(key) || key.startsWith("x-")) continue;
    documents.warn(member, `"${key}" is not understood here, and is ignored.${didYouMean(key, known)}`);
  }
}
