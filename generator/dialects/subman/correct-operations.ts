import { type JsonObject, mapValues } from "../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../runtime/contract/contract.js";
import { flatten, refTo, type SchemaObject, typesOf } from "../../../runtime/contract/schema.js";
import { withNull } from "../../documents/upgrade-schema.js";
import { streamSchemaOf } from "../../inference/channels/read-streams.js";
import { groupBy } from "../../model/look-ups.js";
import { replaceContent, type SchemaEditor } from "../../model/schema-editor.js";

const json = "application/json";
const booleanParameters = ["subscribe", "timestamps", "prune", "copy_recursive", "x-permissions"];

/** Reads the vendor's operations as they are meant, where they say less than the API does, or something else. */
export function correctOperations(operations: Operation[], collections: Collection[], editor: SchemaEditor): void {
  const reads = groupBy(collections, (collection) => collection.operations.read);
  let permissions: string | undefined;
  for (const operation of operations) {
    const source = editor.reading.openapi.root.at(["paths", operation.path, operation.method.toLowerCase()]).object();
    addErrors(operation, source, editor);
    correctParameters(operation, editor);
    const patch = operation.method === "PATCH" ? operation.body?.content[json] : undefined;
    if (typeof patch === "object") allowNulls(patch, editor);
    const streamed = flatten(streamSchemaOf(operation), editor.schemas);
    if (streamed.properties ?? streamed.items) {
      editor.warn(
        source,
        "a stream is given the schema of its plain records, so the AsyncAPI channel is followed instead.",
      );
    }
    for (const { headers = [] } of Object.values(operation.responses)) {
      for (const { schema } of headers)
        editor.allowPath(schema, "Location may be a path, so its format is read as uri-reference.");
    }
    const { url } =
      flatten(operation.path === "/rename" ? operation.body?.content[json] : undefined, editor.schemas).properties ??
      {};
    editor.allowPath(url, "the url of a rename may be a path, so its format is read as uri-reference.");
    const record = reads.get(operation.name)?.[0]?.record;
    const answer = operation.responses[200]?.content[json];
    // The other branch is the permissions, which become the variant below.
    if (record !== undefined && typeof answer === "object" && record !== answer && (answer.oneOf ?? answer.anyOf))
      replaceContent(answer, { allOf: [record] });
    const success = operation.responses[200];
    if (
      success &&
      (reads.has(operation.name) || (operation.path === "/" && !(json in success.content))) &&
      !operation.variant
    ) {
      success.content[json] ??= {};
      permissions ??= editor.reading.registry.add("Permissions", {
        type: "object",
        additionalProperties: { type: "array", items: { type: "string" } },
      });
      operation.variant = { header: "x-permissions", schema: refTo(permissions) };
    }
  }
}

function addErrors(operation: Operation, source: JsonObject, editor: SchemaEditor): void {
  const statuses = [400, 401, 403, 500];
  if (operation.path.includes("{") || operation.method === "POST") statuses.push(404);
  if (operation.method === "POST" || operation.method === "DELETE") statuses.push(409);
  if (operation.path === "/rename") statuses.push(405);
  for (const status of statuses.filter((each) => !(each in operation.responses))) {
    editor.warn(source, "some operations do not declare all of SubMan's errors, which are always allowed.");
    operation.responses[status] = { content: { [json]: {} } };
    (source.responses as JsonObject)[status] = { description: "An error", content: { [json]: { schema: {} } } };
  }
}

function correctParameters({ parameters }: Operation, editor: SchemaEditor): void {
  for (const { name, schema } of parameters) {
    if (typeof schema !== "object") continue;
    const flat = flatten(schema, editor.schemas);
    if (booleanParameters.includes(name)) {
      const allowsBoth = typesOf(schema, editor.schemas).includes("boolean") && !flat.enum;
      if (!allowsBoth)
        editor.warn(schema, "a switch is not declared as a boolean, and is read as one: 1, true, 0 or false.");
      replaceContent(schema, { type: "boolean" });
    }
    const isUri = [flat, flatten(flat.items, editor.schemas)].some(({ format }) => format === "uri");
    if (isUri && /^(filter_|copy_uri$)/.test(name)) {
      editor.warn(schema, "a URL in a query may be encoded twice, so its format is not checked.");
      replaceContent(schema, { type: "string" });
    }
  }
}

/** R4. A schema that already lets some field be null is taken to have thought about it. */
function allowNulls(patch: SchemaObject, editor: SchemaEditor): void {
  const flat = flatten(patch, editor.schemas);
  const fields = Object.values(flat.properties ?? {});
  const isRemovable = (name: string, field: SchemaObject): boolean =>
    name !== "id" && !flatten(field, editor.schemas).readOnly;
  if (fields.some((field) => typesOf(field, editor.schemas).includes("null"))) return;
  const removable = Object.entries(flat.properties ?? {}).filter(
    ([name, field]) => typeof field === "object" && isRemovable(name, field),
  );
  if (removable.length === 0 && typeof flat.additionalProperties !== "object") return;
  editor.warn(patch, "a PATCH schema forbids null, which removes a field, so it is allowed.");
  const widened = (field: SchemaObject | boolean): SchemaObject | boolean =>
    typeof field === "object" ? withNull(field) : field;
  replaceContent(patch, {
    ...flat,
    properties: { ...flat.properties, ...mapValues(Object.fromEntries(removable), widened) },
    ...(flat.additionalProperties !== undefined && { additionalProperties: widened(flat.additionalProperties) }),
  });
}
