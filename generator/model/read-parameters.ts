import type { Content, Parameter, ParameterLocation } from "../../runtime/contract/contract.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import type { Schema } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import type { Reading } from "./reading.js";

const locations: ParameterLocation[] = ["path", "query", "header", "cookie"];
const styles = ["simple", "form", "label", "matrix", "spaceDelimited", "pipeDelimited", "tabDelimited", "deepObject"];
/** OpenAPI says to ignore header parameters with these names. */
const reservedHeaders = /^(accept|content-type|authorization)$/i;

/** An operation's parameters, over those of its path item. */
export function readParameters(path: string, item: Cursor, operation: Cursor, reading: Reading): Parameter[] {
  const inPath = parameterNames(path);
  const parameters = new Map<string, Parameter>();
  for (const entry of [...item.get("parameters").items(), ...operation.get("parameters").items()]) {
    const cursor = reading.openapi.deref(entry);
    cursor.object();
    const parameter = readParameter(cursor.get("name").text(), cursor.get("in").oneOf(locations), cursor);
    if (parameter.in === "header" && reservedHeaders.test(parameter.name)) continue;
    if (parameter.in === "path" && !inPath.includes(parameter.name)) {
      entry.fail(`the path parameter "${parameter.name}" does not occur in ${path}.`);
    }
    if (parameter.in === "path") cursor.object().required = parameter.required = true;
    parameters.set(`${parameter.in} ${parameter.name}`, parameter);
  }

  for (const name of inPath.filter((each) => !parameters.has(`path ${each}`))) {
    reading.documents.warn(
      operation,
      `{${name}} in ${path} is not declared as a parameter, so it is read as a string.`,
    );
    const parameter: Parameter = { name, in: "path", required: true, schema: { type: "string" } };
    parameters.set(`path ${name}`, parameter);
    operation.object().parameters = [
      ...operation
        .get("parameters")
        .items()
        .map(({ value }) => value),
      parameter,
    ];
  }
  return [...parameters.values()];
}

export function readParameter(name: string, location: ParameterLocation, cursor: Cursor): Parameter {
  const [contentSchema] = Object.values(readContent(cursor));
  const style = cursor.get("style").exists ? cursor.get("style").oneOf(styles) : undefined;
  return {
    name,
    in: location,
    required: cursor.get("required").flag() || undefined,
    schema: contentSchema ?? schemaOf(cursor),
    style: contentSchema === undefined ? style : "json",
    explode: cursor.get("explode").flag(),
  };
}

export function readContent(holder: Cursor): Content {
  return Object.fromEntries(
    holder
      .get("content")
      .entries()
      .map(([type, media]) => {
        if (!type.includes("/")) media.failAtKey(`"${type}" is not a media type, such as application/json.`);
        if (media.exists) media.object();
        return [type, schemaOf(media)];
      }),
  );
}

/** The bundle has already converted it. */
function schemaOf(holder: Cursor): Schema {
  return (holder.get("schema").value as Schema | null | undefined) ?? true;
}
