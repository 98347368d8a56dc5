import { schemaInside } from "../../../common/contract/envelope.js";
import {
  type Collection,
  type CollectionRole,
  type Envelope,
  hiddenIdField,
  type Operation,
} from "../../../runtime/contract/contract.js";
import { mediaKindOf, preferredType, successOf } from "../../../runtime/contract/media.js";
import { flatten, type NamedSchemas, type Schema } from "../../../runtime/contract/schema.js";
import type { RecordShapes, Slot } from "./record-shapes.js";

/** What `x-livespec` says in place of a guess. */
export interface Hints {
  idField?: string;
  itemKeys?: string[];
  listKeys?: string[];
  /** They list the records, whatever their schemas look like. */
  searches?: Operation[];
}

type Found = Pick<Collection, "record" | "id" | "operations" | "envelopes" | "searches"> & { idReason: string };

export function findRecords(
  roles: Record<CollectionRole, Operation | undefined>,
  searches: Operation[],
  shapes: RecordShapes,
  hints: Hints,
  schemas: NamedSchemas,
): Found {
  const at = (keys: string[] | undefined, body: Schema | undefined): Slot | undefined => {
    const schema = keys && schemaInside(body, keys, schemas);
    return keys && schema !== undefined ? { keys, schema } : undefined;
  };
  const itemIn = (body: Schema | undefined): Slot | undefined => at(hints.itemKeys, body) ?? shapes.item(body);
  const listIn = (body: Schema | undefined): Slot | undefined => {
    const hinted = at(hints.listKeys, body);
    return hinted ? { keys: hinted.keys, schema: flatten(hinted.schema, schemas).items ?? true } : shapes.list(body);
  };
  const candidates = [
    itemIn(responseOf(roles.read)),
    listIn(responseOf(roles.list)),
    ...[roles.create, roles.replace].flatMap((each) => [itemIn(responseOf(each)), itemIn(requestOf(each))]),
  ];
  const described = candidates.filter((slot) =>
    Object.keys(flatten(slot?.schema, schemas)).some((keyword) => /^(properties|oneOf|anyOf)$/.test(keyword)),
  );
  // A read may also answer with something else, such as a tombstone, so a plain object tells more than a union.
  const plain = described.find(
    (slot) => flatten(slot?.schema, schemas).properties && (slot === described[0] || slot === candidates[1]),
  );
  const record = (plain ?? described[0] ?? candidates.find(Boolean))?.schema ?? true;

  const envelopes: Record<string, Envelope> = {};
  const operations: Collection["operations"] = {};
  for (const [role, operation] of Object.entries(roles) as [CollectionRole, Operation | undefined][]) {
    if (!operation) continue;
    const response = role === "list" ? listIn(responseOf(operation)) : itemIn(responseOf(operation));
    const isRecord = response && (role === "read" || role === "list" || shapes.resembles(response, record));
    const request = itemIn(requestOf(operation))?.keys;
    // A PUT on the collection is a record's only if it carries one.
    if (role === "replace" && !operation.path.replace(/\/$/, "").endsWith("}") && request === undefined) continue;
    operations[role] = operation.name;
    envelopes[operation.name] = { request, response: isRecord ? response.keys : undefined };
  }
  const ownSearches = [...new Set([...searches, ...(hints.searches ?? [])])].filter((operation) => {
    const slot = listIn(responseOf(operation));
    const isOwn =
      operation !== roles.list &&
      slot !== undefined &&
      (hints.searches?.includes(operation) === true ||
        JSON.stringify(slot.schema) === JSON.stringify((candidates[1] ?? { schema: record }).schema));
    if (isOwn) envelopes[operation.name] = { response: slot.keys };
    return isOwn;
  });
  const isKeyValue = described.length === 0 && roles.replace !== undefined && !roles.create;
  const id =
    described.map((slot) => shapes.idFieldOf(slot?.schema)).find(Boolean) ??
    (isKeyValue
      ? { value: hiddenIdField, reason: "any JSON object can be PUT here, so the key is kept beside it" }
      : { value: "id", reason: "no field of the record looks like an id, so the mock keeps one of its own" });
  return {
    record,
    idReason: id.reason,
    id: { field: hints.idField ?? id.value, parts: [], separator: "+" },
    operations,
    envelopes,
    searches: ownSearches.map(({ name }) => name),
  };
}

export function responseOf(operation: Operation | undefined): Schema | undefined {
  return structuredSchema(operation && successOf(operation).response?.content);
}

export function requestOf(operation: Operation | undefined): Schema | undefined {
  return structuredSchema(operation?.body?.content);
}

function structuredSchema(content: Record<string, Schema> = {}): Schema | undefined {
  const type = preferredType(content);
  return type === undefined || /text|binary/.test(mediaKindOf(type)) ? undefined : content[type];
}
