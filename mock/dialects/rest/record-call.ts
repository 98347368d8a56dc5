import { schemaInside, unwrap } from "../../../common/contract/envelope.js";
import { filterKeys, isObject, type JsonObject, mapValues } from "../../../runtime/base/json.js";
import type { Envelope, Operation } from "../../../runtime/contract/contract.js";
import { declaredResponse, preferredSchema } from "../../../runtime/contract/media.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { type Schema, typesOf } from "../../../runtime/contract/schema.js";
import { coerce } from "../../../runtime/http/coerce.js";
import type { AnyOperation, HandlerInput } from "../../../runtime/http/handler-types.js";
import { queryOf } from "../../../runtime/http/raw-query.js";
import { Validator } from "../../../runtime/validation/validator.js";
import { type CollectionAddress, collectionAddress, type ItemAddress } from "../../state/resources/address.js";
import type { Resource } from "../../state/resources/resource.js";

/** One request to a collection, or to one of its items. */
export class RecordCall {
  readonly collection: CollectionAddress;
  /** The item that the URL names. */
  readonly item: ItemAddress | undefined;
  readonly envelope: Envelope;

  constructor(
    readonly resource: Resource,
    readonly operation: Operation,
    readonly input: HandlerInput<AnyOperation>,
  ) {
    const ids = parameterNames(operation.path).map((name) => String(input.path[name]));
    this.collection = collectionAddress(resource, ids);
    this.item =
      ids.length > parameterNames(resource.collection.path).length ? this.collection.item(ids.at(-1) ?? "") : undefined;
    this.envelope = resource.collection.envelopes[operation.name] ?? {};
  }

  /** The query without the defaults that validation has filled in. */
  get givenQuery(): JsonObject {
    const raw = queryOf(this.input.request.url);
    return filterKeys(this.input.query, (name) => raw.has(name));
  }

  /** The record's fields that the request gives: in its body, or with no body in its query. */
  get fields(): JsonObject {
    const { resource, input, envelope } = this;
    const given = this.operation.body
      ? unwrap(input.body, envelope.request ?? [])
      : filterKeys(this.givenQuery, (name) => resource.fields.has(name));
    if (!isObject(given) || Buffer.isBuffer(given)) return {};
    const writable = filterKeys(given, (name) => !resource.readOnlyFields.includes(name));
    return mapValues(writable, (value) => (value instanceof File ? value.name : value));
  }

  /** The record's fields that repeat an ancestor's id from the URL, as `customer_id` does for `{customerId}`. */
  get parentIds(): JsonObject {
    const { fields, collection, schemas, identityFields } = this.resource;
    const plain = (name: string): string => name.replace(/[_-]/g, "").toLowerCase();
    const ids: JsonObject = {};
    for (const name of parameterNames(this.operation.path).slice(0, parameterNames(collection.path).length)) {
      const [field, schema] = [...fields].find(([each]) => plain(each) === plain(name)) ?? [];
      if (
        field === undefined ||
        !schema ||
        !/.id$/.test(plain(name)) ||
        plain(name) === "uuid" ||
        identityFields.includes(field)
      )
        continue;
      const value = coerce(String(this.input.path[name]), typesOf(schema, schemas));
      if (!Validator.for(schemas, "response").check(schema, value)) ids[field] = value;
    }
    return ids;
  }

  /** The schema of the record in the request. */
  get fieldsSchema(): Schema | undefined {
    const content = this.operation.body?.content ?? {};
    return schemaInside(preferredSchema(content), this.envelope.request ?? [], this.resource.schemas);
  }

  declares(status: number): boolean {
    const isOnlyDefault = Object.keys(this.operation.responses).join() === "default";
    return !isOnlyDefault && declaredResponse(this.operation, status) !== undefined;
  }
}
