import { messageOf } from "../base/json.js";
import { maxBodyDepth } from "../base/json-limits.js";
import { missingPackage } from "../base/missing-package.js";
import { allFieldsOf, flattenAs, type NamedSchemas, type Schema } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import { gather, type Raw, ValueDecoder } from "./decode-value.js";
import { HttpError, tooDeep } from "./http-error.js";

export interface XmlHints {
  name?: string;
  attribute?: boolean;
  wrapped?: boolean;
}

interface XmlElement {
  type: "element";
  name: string;
  text: string;
  attributes: Record<string, string>;
  children: { type: string }[];
}

interface XmlLibrary {
  parseXml: (text: string) => { root: XmlElement | null };
}

/** XML as the value that its schema describes, laid out by the `xml` keywords. No DTD or outside entity is read. */
export async function decodeXml(text: string, schema: Schema, schemas: NamedSchemas): Promise<unknown> {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-assertion
  const { parseXml } = (await import("@rgrove/parse-xml" as string).catch(
    missingPackage("@rgrove/parse-xml", "An XML body"),
  )) as XmlLibrary;
  const local = (name: string): string => name.replace(/^.*:/, "");
  const hintsOf = (each: Schema | undefined): XmlHints =>
    (factsOf(each, schemas).flat.xml as XmlHints | undefined) ?? {};
  const childrenOf = ({ children }: XmlElement): XmlElement[] =>
    children.filter((child): child is XmlElement => child.type === "element");
  const itemsOf = (list: Schema): Schema | undefined =>
    factsOf(list, schemas).types.includes("array") ? (flattenAs("array", list, schemas).items ?? true) : undefined;

  function rawOf(element: XmlElement, own: Schema, depth: number): Raw {
    if (depth > maxBodyDepth) throw new RangeError();
    const [children, items, fields] = [childrenOf(element), itemsOf(own), allFieldsOf(own, schemas)];
    if (items !== undefined) return children.map((child) => rawOf(child, items, depth + 1));
    if (children.length === 0 && fields.size === 0 && !factsOf(own, schemas).types.includes("object"))
      return element.text;
    const isBareList = (field: Schema): boolean => itemsOf(field) !== undefined && !hintsOf(field).wrapped;
    const nameIn = (key: string, field: Schema): string =>
      local((isBareList(field) ? hintsOf(itemsOf(field)).name : undefined) ?? hintsOf(field).name ?? key);
    const keys = new Map([...fields].map(([key, field]) => [nameIn(key, field), key]));
    const keyOf = (name: string): string => keys.get(local(name)) ?? local(name);
    const attributes = Object.entries(element.attributes).filter(([name]) => !/^(xmlns(:|$)|xsi:)/.test(name));
    const members = children.map((child): [string, Raw] => {
      const field = fields.get(keyOf(child.name)) ?? true;
      return [keyOf(child.name), rawOf(child, isBareList(field) ? (itemsOf(field) ?? true) : field, depth + 1)];
    });
    const gathered = gather(
      [...attributes.map(([name, value]): [string, Raw] => [keyOf(name), value]), ...members],
      () => true,
    );
    for (const [key, raw] of gathered)
      if (isBareList(fields.get(key) ?? true) && !Array.isArray(raw)) gathered.set(key, [raw]);
    return gathered;
  }

  let raw: Raw;
  try {
    const { root } = parseXml(text);
    raw = root ? rawOf(root, schema, 0) : "";
  } catch (error) {
    throw error instanceof RangeError
      ? tooDeep()
      : new HttpError(400, `body is not valid XML: ${messageOf(error).split("\n")[0] ?? ""}`);
  }
  return new ValueDecoder(schemas, "request").decode(raw, schema);
}
