import { filterKeys, isObject, type JsonObject, messageOf, setOwn } from "../../runtime/base/json.js";
import { mediaKindOf } from "../../runtime/contract/media.js";
import { bundle, isInOperation } from "./bundle.js";
import type { Cursor } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";
import { methods, swaggerShape } from "./openapi-shapes.js";

/** The formats of a list and of the lists inside it. */
export const collectionFormatsKey = "x-livespec-collection-formats";
const heldKey = "x-livespec-held";
const nameMaps = new Set(["paths", "responses", "headers", "parameters", "securityDefinitions"]);
const data = new Set(["examples", "default", "enum", "security", "scopes", "tags", "info"]);

export interface UpgradedSwagger {
  root: Cursor;
  /** The schema that a placeholder stands for. */
  heldSchema: (placeholder: Cursor) => Cursor | undefined;
}

/** The library converts the structure. Schemas stay behind, so that they keep their places and references. */
export async function upgradeSwagger(original: Cursor, documents: DocumentSet): Promise<UpgradedSwagger> {
  const held: Cursor[] = [];
  const schemaAt = (key: string, member: Cursor): unknown => {
    if (key === "definitions") return {};
    return key === "schema" && member.exists ? { [heldKey]: held.push(member) - 1 } : undefined;
  };
  const grammar = { nameMaps, data, schemaAt, pointerTo: () => undefined, isServed: isInOperation };
  const root = bundle(original, grammar, documents);
  swaggerShape(root, { root, problems: documents.problems });
  // These have been copied to where they are used, or say nothing that is served.
  const bundled = filterKeys(
    root.object(),
    (key) => !/^(parameters|responses|info|openapi|components|x-ms-paths)$/.test(key),
  );
  markCollectionFormats(bundled);

  const converted = await convert(bundled).catch(() => convertWhatCanBe(root, bundled, documents));
  const upgraded = original.holding(converted);
  for (const [path, item] of root.get("paths").entries()) {
    restorePlaces(item, upgraded.at(["paths", path]));
    for (const method of methods)
      restoreFormTypes(root, item, method, upgraded.at(["paths", path, method, "requestBody"]));
  }
  return { root: upgraded, heldSchema: ({ value }) => (isObject(value) ? held[Number(value[heldKey])] : undefined) };
}

async function convert(document: JsonObject): Promise<object> {
  const { convertObj } = await import("swagger2openapi");
  // With no media type named, the library would say */*.
  const input = { consumes: ["application/json"], produces: ["application/json"], ...document, swagger: "2.0" };
  const { openapi } = await convertObj(input as unknown as Parameters<typeof convertObj>[0], {
    patch: true,
    warnOnly: true,
    anchors: true,
    // Or it would move a body that occurs twice into components that the user's document lacks.
    resolveInternal: true,
    // Without a text, the library would print the whole document as YAML, and never use it.
    text: " ",
  });
  return openapi;
}

/** The library does not say where it failed, so each path and each other member is tried alone. */
async function convertWhatCanBe(root: Cursor, bundled: JsonObject, documents: DocumentSet): Promise<object> {
  const { paths = {}, ...rest } = bundled;
  const keep = async (
    holder: Cursor,
    members: JsonObject,
    wrap: (one: JsonObject) => JsonObject,
  ): Promise<JsonObject> => {
    const kept: JsonObject = {};
    for (const [key, member] of Object.entries(members)) {
      await convert(wrap({ [key]: member })).then(
        () => setOwn(kept, key, member),
        () => documents.warn(holder.get(key), `"${key}" is not valid Swagger 2.0, so it is left out.`),
      );
    }
    return kept;
  };
  return convert({
    ...(await keep(root, rest, (one) => ({ schemes: ["https"], ...one }))),
    paths: await keep(root.get("paths"), paths as JsonObject, (one) => ({ paths: one })),
  }).catch((error: unknown) => root.fail(`invalid Swagger 2.0: ${messageOf(error)}`));
}

/** Tells the library's copies of parameters and headers, and the schemas that it made of them, where they were written. */
function restorePlaces(written: Cursor, converted: Cursor): void {
  const restore = (from: Cursor, ...copies: Cursor[]): void => {
    for (const { value } of copies) if (isObject(value)) from.standIn(value);
  };
  for (const keys of [[], ...methods.map((method) => [method])]) {
    const [from, to] = [written.at(keys), converted.at(keys)];
    const forms = isObject(to.at(["requestBody", "content"]).value) ? to.at(["requestBody", "content"]).entries() : [];
    const copies = new Map(
      to
        .get("parameters")
        .items()
        .map((each) => [keyOf(each), each]),
    );
    for (const parameter of from.get("parameters").items()) {
      const copy = copies.get(keyOf(parameter));
      const name = String(parameter.get("name").value);
      if (copy) restore(parameter, copy, copy.get("schema"));
      else restore(parameter, ...forms.map(([, form]) => form.at(["schema", "properties", name])));
    }
    for (const [status, response] of keys.length > 0 ? from.get("responses").entries() : []) {
      restore(response, to.at(["responses", status]));
      for (const [name, header] of response.get("headers").entries())
        restore(header, to.at(["responses", status, "headers", name, "schema"]));
    }
  }
}

/** The library keeps one type of form, and takes no hint from a file, which only multipart can carry. */
function restoreFormTypes(root: Cursor, item: Cursor, method: string, body: Cursor): void {
  const fields = [item, item.get(method)]
    .flatMap((holder) => holder.get("parameters").items())
    .filter((parameter) => parameter.get("in").value === "formData");
  const content = body.get("content").value;
  if (fields.length === 0 || !isObject(content)) return;
  const consumes = item.at([method, "consumes"]).value ?? root.get("consumes").value;
  const types = [consumes ?? []]
    .flat()
    .map(String)
    .filter((type) => /form|multipart/.test(mediaKindOf(type)));
  const hasFile = fields.some((field) =>
    [field.get("type"), field.at(["items", "type"])].some(({ value }) => value === "file"),
  );
  if (hasFile && !types.some((type) => mediaKindOf(type) === "multipart")) types.push("multipart/form-data");
  const [form] = Object.values(content);
  if (types.length > 0) body.object().content = Object.fromEntries(types.map((type) => [type, form]));
}

function keyOf(parameter: Cursor): string {
  return JSON.stringify([parameter.get("in").value, parameter.get("name").value]);
}

/** The library would drop those that OpenAPI 3 lacks: tabs, a form's, a header's, a path's and an inner list's. */
function markCollectionFormats({ paths }: JsonObject): void {
  const members = (value: unknown): JsonObject[] =>
    typeof value === "object" && value !== null ? Object.values(value).filter(isObject) : [];
  const holders = members(paths).flatMap((item) => [item, ...members(item)]);
  const lists = holders.flatMap(({ parameters, responses }) => [
    ...members(parameters),
    ...members(responses).flatMap(({ headers }) => members(headers)),
  ]);
  for (const list of lists.filter(({ type }) => type === "array")) {
    const formats: unknown[] = [];
    for (let level: unknown = list; isObject(level) && level.type === "array"; level = level.items) {
      formats.push(level.collectionFormat ?? "csv");
      if (level !== list || level.collectionFormat !== "multi") delete level.collectionFormat;
    }
    if (list.in === "formData" || formats.length > 1 || !/^(csv|multi)$/.test(String(formats[0])))
      list[collectionFormatsKey] = formats;
  }
}
