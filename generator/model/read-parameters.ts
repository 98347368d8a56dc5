import { getOwn } from "../../runtime/base/json.js";
import type { Content, Parameter, ParameterLocation } from "../../runtime/contract/contract.js";
import { mediaKindOf } from "../../runtime/contract/media.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import type { Schema } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import type { DocumentSet } from "../documents/document-set.js";
import { styles } from "../documents/openapi-shapes.js";
import { collectionFormatsKey } from "../documents/upgrade-swagger.js";
import { readExamples } from "./read-examples.js";
import type { Reading } from "./reading.js";

const locations: ParameterLocation[] = ["path", "query", "header", "cookie"];
/** OpenAPI says to ignore header parameters with these names. */
const reservedHeaders = /^(accept|content-type|authorization)$/i;

/** By an operation's object in the document: the path parameters that its path has no place for. */
export const strayParameters = new WeakMap<object, Parameter[]>();

/** An operation's parameters, over those of its path item. */
export function readParameters(path: string, item: Cursor, operation: Cursor, reading: Reading): Parameter[] {
  const inPath = parameterNames(path);
  const parameters = new Map<string, Parameter>();
  const kept = new Map<string, unknown>();
  for (const entry of [...item.get("parameters").items(), ...operation.get("parameters").items()]) {
    const cursor = reading.openapi.deref(entry);
    if (cursor.get("in").value === "querystring") {
      reading.documents.warn(cursor, "a querystring parameter is not checked or typed. Read it from the request.");
      continue;
    }
    const parameter = readParameter(
      cursor.get("name").text(),
      cursor.get("in").oneOf(locations),
      cursor,
      reading.documents,
    );
    if (parameter.in === "header" && reservedHeaders.test(parameter.name)) continue;
    if (parameter.in === "path" && !inPath.includes(parameter.name)) {
      reading.documents.warn(
        entry,
        `the path parameter "${parameter.name}" does not occur in ${path}, so it is ignored.`,
      );
      strayParameters.set(operation.object(), [...(strayParameters.get(operation.object()) ?? []), parameter]);
      continue;
    }
    if (parameter.style === "pointer" && (parameter.in !== "path" || !path.endsWith(`/{${parameter.name}}`))) {
      reading.documents.warn(entry, `"${parameter.name}" is not the end of ${path}, so it cannot span slashes.`);
      parameter.style = undefined;
    }
    if (parameter.in === "path") cursor.object().required = parameter.required = true;
    parameters.set(`${parameter.in} ${parameter.name}`, parameter);
    kept.set(`${parameter.in} ${parameter.name}`, entry.value);
  }

  // `/search?q={q}` only repeats a query parameter.
  const isInQuery = (name: string): boolean =>
    parameters.has(`query ${name}`) && !parameterNames(path.replace(/\?.*/s, "")).includes(name);
  for (const name of inPath.filter((each) => !parameters.has(`path ${each}`) && !isInQuery(each))) {
    reading.documents.warn(
      operation,
      `{${name}} in ${path} is not declared as a parameter, so it is read as a string.`,
    );
    const parameter: Parameter = { name, in: "path", required: true, schema: { type: "string" } };
    parameters.set(`path ${name}`, parameter);
    kept.set(`path ${name}`, parameter);
  }
  // The generated types must have exactly these.
  operation.object().parameters = [...kept.values()];
  return [...parameters.values()];
}

export function readParameter(
  name: string,
  location: ParameterLocation,
  cursor: Cursor,
  documents: DocumentSet,
): Parameter {
  const [contentType, contentSchema] = Object.entries(readContent(cursor))[0] ?? ["", undefined];
  // Under a media type of text, a string is itself and has no quotes.
  const isText = mediaKindOf(contentType) === "text";
  const stated = [cursor.get("x-livespec-style"), cursor.get("style")].find(({ exists }) => exists);
  const declared = documents.problems.attempt(() => stated?.oneOf(styles));
  const isPointer = location === "path" && cursor.at(["schema", "format"]).value === "json-pointer";
  const style = declared === "cookie" ? undefined : (declared ?? (isPointer ? "pointer" : undefined));
  return {
    name,
    in: location,
    required: cursor.get("required").flag() || undefined,
    schema: contentSchema ?? schemaOf(cursor),
    style: contentSchema === undefined ? style : isText ? undefined : "json",
    explode: cursor.get("explode").flag(),
    ...collectionStyles(cursor.get(collectionFormatsKey).value),
    allowEmptyValue: cursor.get("allowEmptyValue").flag() || undefined,
    example:
      Object.values(
        readExamples(
          contentSchema === undefined ? cursor : cursor.at(["content", contentType]),
          contentType,
          documents,
        ),
      )[0] ?? cursor.get("example").value,
  };
}

const swaggerStyles: Record<string, string> = { ssv: "spaceDelimited", pipes: "pipeDelimited", tsv: "tabDelimited" };

/** What Swagger's collection formats say that its conversion to OpenAPI 3 has lost. */
export function collectionStyles(formats: unknown): Pick<Parameter, "style" | "explode" | "innerStyles"> {
  if (!Array.isArray(formats)) return {};
  const [outer = "csv", ...inner] = formats.map(String);
  const style = getOwn(swaggerStyles, outer);
  return {
    ...(style && { style }),
    explode: outer === "multi",
    innerStyles: inner.length > 0 ? inner.map((format) => getOwn(swaggerStyles, format) ?? "simple") : undefined,
  };
}

export function readContent(holder: Cursor): Content {
  const byType = holder.get("content").entries();
  return Object.fromEntries(byType.map(([type, media]) => [type, schemaOf(media)]));
}

/** The bundle has already converted it. */
function schemaOf(holder: Cursor): Schema {
  return ((holder.get("itemSchema").value ?? holder.get("schema").value) as Schema | null | undefined) ?? true;
}
