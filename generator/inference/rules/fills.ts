import { isNumeric, isScalar, RecordFields } from "../../../common/contract/record-fields.js";
import { withoutSuffix } from "../../../common/contract/roles.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { pointerTo } from "../../../runtime/base/json.js";
import type { Fill, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { type NamedSchemas, type Schema, typesOf } from "../../../runtime/contract/schema.js";
import type { Guess } from "../../model/findings.js";
import { requestOf } from "../collections/find-records.js";
import { RecordShapes } from "../collections/record-shapes.js";
import { segmentOf } from "../conventions/routes.js";
import { isOwnId } from "./ids.js";
import { guessEach, type RecordView } from "./record-view.js";

type Fills = Record<string, Guess<Fill>>;

/** The fields beside a record, or in place of it, that say that all went well and for which id. */
export function guessAcknowledgement(
  body: Schema | undefined,
  view: RecordView,
  holds: "record" | "list" | "other",
  reader: SchemaReader,
): Fills {
  const { collection, fields } = view;
  // A record has its id already, and a list has many.
  const ids = holds === "other" ? [view.idField, collection.id.field] : [];
  const parameter = parameterNames(collection.itemPath).at(-1) ?? "";
  if (holds !== "list" && parameter !== collection.id.field && !fields.at(parameter)) ids.push(parameter);
  const properties = Object.entries(reader.flat(body).properties ?? {});
  return guessEach(
    properties.map(([name, field]) => [pointerTo([name]), { name, field }] as const),
    (_pointer, { name, field }): Guess<Fill> | undefined => {
      if (ids.includes(name) || (holds === "other" && isOwnId(name, collection.segment)))
        return { value: "id", reason: "it has the name of the record's id" };
      return /^(success|ok|deleted)$/i.test(name) && !fields.at(name) && canBeTrue(field, reader)
        ? { value: "success", reason: "it is a flag with such a name, and no field of the record" }
        : undefined;
    },
  );
}

/** Where an answer that is made from the contract repeats the request's path parameters and body. */
export function guessEchoes(operation: Operation, body: Schema, schemas: NamedSchemas): Fills {
  const outer = RecordFields.of(body, schemas);
  const wrapper = outer.top.find(
    (field) => outer.below(field).length > 0 && (outer.top.length === 1 || /^(data|result|item)$/i.test(field.path)),
  );
  const above = wrapper?.keys ?? [];
  const shown = wrapper ? RecordFields.of(wrapper.schema, schemas) : outer;
  const fills: Fills = {};
  const given = RecordFields.of(requestOf(operation), schemas);
  if (given.top.some(({ path }) => outer.named(path) && path !== wrapper?.path))
    fills[""] = { value: "request", reason: "the request has fields of the same names" };
  if (wrapper && given.all.some(({ keys }) => shown.named(keys.at(-1) ?? "")))
    fills[pointerTo(above)] = { value: "request", reason: "the request has fields of the same names" };
  const path = withoutSuffix(operation.path);
  for (const name of parameterNames(path)) {
    const own = path.endsWith(`/{${name}}`)
      ? new RecordShapes(segmentOf(path), name, schemas).idFieldOf(wrapper?.schema ?? body)?.value
      : undefined;
    // The `id` in `/pets/{id}/notes` is not that of a note, and `{username}` is no `id`.
    const isNamesake = own !== undefined || !/^(id|name|key)$/i.test(name) || !/s$/.test(path);
    const isId = own !== undefined && (own !== "id" || /id$/i.test(name) || !shown.named("name"));
    const field = (isNamesake ? shown.named(name) : undefined) ?? (isId ? shown.at(own) : undefined);
    if (field && isScalar(field))
      fills[pointerTo([...above, ...field.keys])] = {
        value: `path.${name}`,
        reason: "it is what that parameter names",
      };
  }
  return fills;
}

function canBeTrue(schema: Schema, reader: SchemaReader): boolean {
  const [flat, types] = [reader.flat(schema), typesOf(schema, reader.schemas)];
  const values = "const" in flat ? [flat.const] : flat.enum;
  return values ? values.includes(true) : types.length === 0 || types.includes("boolean");
}

const [maxDepth, maxVisits] = [5, 500];
/** An object with more fields is some record that the error quotes, and its `description` is not the error's. */
const maxErrorFields = 12;

/** Where an error body takes the message and the status, nearest the top first. */
export function guessErrorFields(body: Schema, reader: SchemaReader): Fills {
  const fills: Fills = {};
  const hasMessage = (): boolean => Object.values(fills).some(({ value }) => value === "message");
  const queue = [{ schema: body, name: "message", keys: [] as string[], depth: 0 }];
  for (const [index, { schema, name, keys, depth }] of queue.entries()) {
    if (index >= maxVisits || depth > maxDepth) break;
    const visit = (part: Schema, partName: string, ...key: string[]): unknown =>
      queue.push({ schema: part, name: partName, keys: [...keys, ...key], depth: depth + 1 });
    const [branch] = reader.branches(schema);
    const { properties, items } = reader.flat(schema);
    const types = typesOf(schema, reader.schemas);
    if (branch !== undefined) visit(branch, name);
    else if (properties) {
      if (Object.keys(properties).length > maxErrorFields && hasMessage()) continue;
      for (const [key, field] of Object.entries(properties)) visit(field, key, key);
    } else if (items !== undefined) visit(items, name, "0");
    else if (/status|code/i.test(name)) {
      if (isNumeric({ types }))
        fills[pointerTo(keys)] = { value: "status", reason: "it is a number named like a status" };
    } else if (depth === 0 && !types.includes("string"))
      fills["/message"] = { value: "message", reason: "the body declares no fields" };
    else if (types.includes("string") && /message|msg|detail|description|reason|error|title|body/i.test(name))
      fills[pointerTo(keys)] = { value: "message", reason: "it is text named like a message" };
  }
  return fills;
}
