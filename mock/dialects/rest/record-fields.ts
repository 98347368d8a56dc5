import { applyPatch, type Operation as PatchOperation } from "rfc6902";
import { sample } from "../../../common/sample/sample.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import {
  filterKeys,
  getOwn,
  isObject,
  type JsonObject,
  mapValues,
  messageOf,
  setOwn,
} from "../../../runtime/base/json.js";
import { essenceOf } from "../../../runtime/contract/media.js";
import { type SchemaObject, typesOf } from "../../../runtime/contract/schema.js";
import type { Attributes } from "../../state/directory/entry.js";
import type { Resource } from "../../state/resources/resource.js";
import { badRequest } from "../dialect.js";

/** What a server adds to a new record: defaults, timestamps and read-only fields. */
export function withGenerated(resource: Resource, fields: Attributes, reader: SchemaReader, seed: string): JsonObject {
  const record = { ...fields };
  const required = reader.flat(resource.collection.record).required ?? [];
  for (const [name, schema] of resource.fields) {
    if (getOwn(record, name) !== undefined) continue;
    const isMade = schema.readOnly === true || (required.includes(name) && schema.type === "string");
    const generated = getOwn(resource.collection.generated ?? {}, name);
    if (generated === "random") setOwn(record, name, sample(schema, reader, "random", `${seed} ${name}`));
    else if (generated) setOwn(record, name, now(resource, name));
    else if (schema.default !== undefined) setOwn(record, name, schema.default);
    else if (isMade) setOwn(record, name, sample(schema, reader, "examples", `${seed} ${name}`));
  }
  return record;
}

export function withUpdateTime(resource: Resource, record: Attributes, given: Attributes): JsonObject {
  const times = filterKeys(
    resource.collection.generated ?? {},
    (name, generated) => generated === "updateTime" && !Object.hasOwn(given, name),
  );
  return { ...record, ...mapValues(times, (_, name) => now(resource, name)) };
}

/** As a field can hold it: a number is seconds since 1970. */
function now({ fields, schemas }: Resource, name: string): string | number {
  const schema = fields.get(name);
  if (typesOf(schema, schemas).some((type) => type === "integer" || type === "number"))
    return Math.floor(Date.now() / 1000);
  return new Date().toISOString().slice(0, schema?.format === "date" ? 10 : undefined);
}

/** A PUT drops what it could have sent and did not, unless the record cannot be without it. */
export function replaced(
  resource: Resource,
  previous: Attributes,
  fields: Attributes,
  request: SchemaObject,
  reader: SchemaReader,
): JsonObject {
  const required = reader.flat(resource.collection.record).required ?? [];
  const isWritable = (name: string): boolean =>
    (!request.properties || Object.hasOwn(request.properties, name)) && !resource.readOnlyFields.includes(name);
  return { ...filterKeys(previous, (name) => required.includes(name) || !isWritable(name)), ...fields };
}

/** The fields that a patch sets to null, and that the record can hold as null. Those stay. */
export function nullsIn(patch: Attributes, resource: Resource): JsonObject {
  return filterKeys(
    patch,
    (name, value) => value === null && typesOf(resource.fields.get(name), resource.schemas).includes("null"),
  );
}

/** Under another media type than JSON Patch's own, steps that are not RFC 6902's are the API's own format. */
export function jsonPatchIn(body: unknown, contentType = ""): PatchOperation[] | undefined {
  const isStep = (step: unknown): step is { op: string; path: string } =>
    isObject(step) && typeof step.op === "string" && typeof step.path === "string";
  if (!Array.isArray(body) || !body.every(isStep)) return undefined;
  const steps = body.map((step) => ({ ...step, op: step.op.toLowerCase() }));
  const isStandard = steps.every(
    ({ op, path }) => /^(add|remove|replace|move|copy|test)$/.test(op) && /^(\/|$)/.test(path),
  );
  return isStandard || essenceOf(contentType) === "application/json-patch+json"
    ? (steps as PatchOperation[])
    : undefined;
}

/** RFC 6902, except that replacing an absent field adds it: a record may lack any optional one. */
export function jsonPatched(previous: Attributes, steps: PatchOperation[]): JsonObject {
  const record = structuredClone(previous) as JsonObject;
  for (const [index, step] of steps.entries()) {
    let failure: unknown;
    try {
      [failure] = applyPatch(record, [step]);
      if (failure && step.op === "replace") [failure] = applyPatch(record, [{ ...step, op: "add" }]);
    } catch (error) {
      failure = error;
    }
    if (failure) throw badRequest(`body[${index}] cannot be applied: ${messageOf(failure)}`);
  }
  return record;
}
