import { schemaInside } from "../../../common/contract/envelope.js";
import {
  filterKeys,
  getOwn,
  isObject,
  type JsonObject,
  mapValues,
  setOwn,
  unwrap,
} from "../../../runtime/base/json.js";
import type { Envelope, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { type Schema, typesOf } from "../../../runtime/contract/schema.js";
import type { AnyOperation, HandlerInput } from "../../../runtime/http/handler-types.js";
import { Validator } from "../../../runtime/validation/validator.js";
import { coerce } from "../../../runtime/wire/coerce.js";
import { queryOf } from "../../../runtime/wire/raw-query.js";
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
    const { fields, collection, schemas } = this.resource;
    const ids: JsonObject = {};
    if (!collection.parentFields) return ids;
    const names = parameterNames(this.operation.path);
    for (const [index, parameter] of parameterNames(collection.path).entries()) {
      const field = getOwn(collection.parentFields, parameter);
      if (field === undefined) continue;
      const schema = fields.get(field) ?? true;
      const value = coerce(String(this.input.path[names[index] ?? ""]), typesOf(schema, schemas));
      if (!Validator.for(schemas, "response").check(schema, value)) setOwn(ids, field, value);
    }
    return ids;
  }

  /** The schema of the record in the request. */
  get fieldsSchema(): Schema | undefined {
    const content = this.operation.body?.content ?? {};
    return schemaInside(preferredSchema(content), this.envelope.request ?? [], this.resource.schemas);
  }
}
