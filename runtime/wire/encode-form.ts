import { toJson } from "../base/exact-json.js";
import { getOwn, type JsonObject } from "../base/json.js";
import type { FieldEncoding, Parameter } from "../contract/contract.js";
import { bytesType, concreteType, mediaKindOf } from "../contract/media.js";
import { flattenAs, type NamedSchemas, type Schema } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import { definedFields, encodeParameter, textOf } from "./encode-parameter.js";

/** A form's schema, and what its media type says of each field. */
export interface FormLayout {
  schema: Schema;
  schemas: NamedSchemas;
  encoding?: Record<string, FieldEncoding>;
}

/** A field that has a style, as the query parameter that it is written like. */
export function styledField(name: string, { schema, schemas, encoding = {} }: FormLayout): Parameter | undefined {
  const { style, explode, innerStyles } = getOwn(encoding, name) ?? {};
  if (style === undefined) return undefined;
  const required = factsOf(schema, schemas).flat.required?.includes(name);
  return { name, in: "query", style, explode, innerStyles, required, schema: fieldSchema(schema, name, schemas) };
}

/** The schema of one member of an object, which may be a union. */
export function fieldSchema(schema: Schema, name: string, schemas: NamedSchemas): Schema {
  const { flat, branches } = factsOf(schema, schemas);
  const holders = [flat, ...branches.map((branch) => factsOf(branch, schemas).flat)];
  const declared = holders.map(({ properties = {} }) => getOwn(properties, name)).find((each) => each !== undefined);
  return declared ?? flat.additionalProperties ?? true;
}

/** Whether the schema of a multipart body is that of its one part, or a list of them, and names no field. */
export function isBareMultipart({ type, schema, schemas }: FormLayout & { type: string }): boolean {
  const { types } = factsOf(schema, schemas);
  return mediaKindOf(type) === "multipart" && types.length > 0 && !types.includes("object");
}

interface Field {
  name: string;
  content: string | Blob;
  type?: string;
}

/** It has no way to be null, and is left out instead. */
function isFileField(name: string, { schema, schemas }: FormLayout): boolean {
  return flattenAs("string", fieldSchema(schema, name, schemas), schemas).format === "binary";
}

/** Without a style, a list repeats its name and an object is JSON. */
function fieldsOf(body: JsonObject, layout: FormLayout): Field[] {
  const { required = [] } = factsOf(layout.schema, layout.schemas).flat;
  return definedFields(body).flatMap(([name, value]): Field[] => {
    const items = (Array.isArray(value) ? (value as unknown[]) : [value]).filter(
      (item) => item !== undefined && (item !== null || !isFileField(name, layout)),
    );
    if (value === null && items.length === 0) return [];
    const styled = items.some((item) => item instanceof Blob) ? undefined : styledField(name, layout);
    if (styled)
      return [...new URLSearchParams(encodeParameter(styled, value))].map(([key, content]) => ({ name: key, content }));
    if (items.length === 0) return required.includes(name) ? [{ name, content: "" }] : [];
    const declared = getOwn(layout.encoding ?? {}, name)
      ?.contentType?.split(",")[0]
      ?.trim();
    return items.map((item) => {
      if (item instanceof Blob || item instanceof Uint8Array) {
        const content = item instanceof Blob ? item : new Blob([new Uint8Array(item)]);
        return { name, content, type: content.type || concreteType(declared ?? bytesType, true) };
      }
      const isStructured = typeof item === "object" && item !== null && !(item instanceof Date);
      const isJson = isStructured || (declared !== undefined && declared !== "*/*" && mediaKindOf(declared) === "json");
      const type =
        declared === undefined || (isStructured && mediaKindOf(declared) !== "json")
          ? undefined
          : concreteType(declared, !isJson);
      return {
        name,
        content: isJson ? toJson(item) : textOf(item),
        type: type ?? (isJson ? "application/json" : undefined),
      };
    });
  });
}

export function encodeUrlEncoded(body: JsonObject, layout: FormLayout): string {
  return definedFields(body)
    .map(([name, value]) => {
      const styled = styledField(name, layout);
      if (styled) return encodeParameter(styled, value);
      const pairs = fieldsOf({ [name]: value }, layout).map(({ content }): [string, string] => [name, textOf(content)]);
      return new URLSearchParams(pairs).toString();
    })
    .filter((pairs) => pairs !== "")
    .join("&");
}

/** `FormData` would change a text's line breaks, and can give a part a type only by calling it a file. */
export function encodeMultipart(body: JsonObject, layout: FormLayout): Blob {
  const random = Array.from(crypto.getRandomValues(new Uint32Array(4)), (each) => each.toString(36));
  const boundary = `livespec-${random.join("")}`;
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent).replaceAll("\\", "\\\\")}"`;
  const parts = fieldsOf(body, layout).flatMap(({ name, content, type }) => {
    const file = content instanceof Blob ? `; filename=${quoted(content instanceof File ? content.name : "blob")}` : "";
    const typeLine = type === undefined ? "" : `Content-Type: ${type}\r\n`;
    return [
      `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}\r\n${typeLine}\r\n`,
      content,
      "\r\n",
    ];
  });
  return new Blob([...parts, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}
