import { isAbsolute } from "node:path";
import { DataFile } from "../../common/input/data-file.js";
import { InputError } from "../../common/input/input-error.js";
import { filterKeys, isObject } from "../../runtime/base/json.js";
import { mediaKindOf } from "../../runtime/contract/media.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";
import type { Cursor } from "../documents/cursor.js";
import type { DocumentSet } from "../documents/document-set.js";
import { isUrl } from "../documents/fetch-documents.js";
import { BrokenReference } from "../documents/find-target.js";
import { LimitError } from "../documents/problems.js";

/** By name. A lone `example` is called `default`. */
export function readExamples(holder: Cursor, mediaType: string, documents: DocumentSet): Record<string, unknown> {
  const named = isObject(holder.get("examples").value) ? holder.get("examples").entries() : [];
  const outside = (location: Cursor): unknown =>
    location.exists
      ? documents.problems.lenient(() => readExternal(location, mediaType, documents), "The example is left out.")
      : undefined;
  const values = named.map(([name, example]): [string, unknown] => {
    const own = example.get("value").value ?? example.get("dataValue").value;
    return [name, own === undefined ? outside(example.get("externalValue")) : own];
  });
  return filterKeys(
    { default: holder.get("example").value, ...Object.fromEntries(values) },
    (_, value) => value !== undefined,
  );
}

/** Data under a media type of JSON, and else the file's text. A parameter has no type, so the name tells. */
function readExternal(location: Cursor, mediaType: string, documents: DocumentSet): unknown {
  const path = location.text().replace(/#.*/s, "");
  if (isAbsolute(decodeOnce(path)) && !isUrl(location.source.file))
    throw new BrokenReference(location, "is neither a relative path nor an HTTP URL.");
  const file = documents.locate(location, path);
  const isData =
    mediaType.includes("*") || mediaType === "" ? /\.(json|ya?ml)$/i.test(path) : mediaKindOf(mediaType) === "json";
  try {
    const text = documents.readText(file);
    return isData ? new DataFile(file, text).data : text;
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    throw new BrokenReference(location, `cannot be used: ${error.message.replace(/\.?$/, ".")}`);
  }
}
