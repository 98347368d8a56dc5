import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject } from "../../../runtime/base/json.js";
import { refName, type Schema } from "../../../runtime/contract/schema.js";
import type { XmlHints } from "../../../runtime/wire/decode-xml.js";

/** A value as the `xml` keywords of its schema lay it out. */
export function toXml(value: unknown, schema: Schema, reader: SchemaReader): string {
  const hintsOf = (each: Schema | undefined): XmlHints => (reader.flat(each).xml as XmlHints | undefined) ?? {};

  function element(content: unknown, own: Schema | undefined, fallback: string, isRoot = false): string {
    const name = xmlName(hintsOf(own).name ?? fallback);
    const { items, properties = {} } = reader.flat(own);
    if (Array.isArray(content)) {
      const inner = content.map((item) => element(item, items, nameOf(items) ?? fallback)).join("");
      return hintsOf(own).wrapped || isRoot ? `<${name}>${inner}</${name}>` : inner;
    }
    if (!isObject(content)) return `<${name}>${escapeXml(content)}</${name}>`;
    const members = Object.entries(content).map(([key, member]) => ({ key, member, field: getOwn(properties, key) }));
    const attributes = members.filter(({ field }) => hintsOf(field).attribute);
    const head = attributes.map(
      ({ key, member, field }) => ` ${xmlName(hintsOf(field).name ?? key)}="${escapeXml(member)}"`,
    );
    const children = members
      .filter((each) => !attributes.includes(each))
      .map(({ key, member, field }) => element(member, field, key));
    return `<${name}${head.join("")}>${children.join("")}</${name}>`;
  }
  return `<?xml version="1.0" encoding="UTF-8"?>${element(value, schema, nameOf(schema) ?? "xml", true)}`;
}

function nameOf(schema: Schema | undefined): string | undefined {
  return typeof schema === "object" && schema.$ref !== undefined ? refName(schema.$ref) : undefined;
}

function xmlName(text: string): string {
  return text.replace(/[^\p{L}\d_.-]/gu, "_").replace(/^(?![\p{L}_])/u, "_");
}

function escapeXml(value: unknown): string {
  const text = typeof value === "string" ? value : value === null ? "" : toJson(value);
  return text.replace(/[<>&"]/g, (special) => `&#${special.charCodeAt(0)};`);
}
