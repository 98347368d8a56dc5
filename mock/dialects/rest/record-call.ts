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
import type { CollectionRole, Envelope, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { type Schema, typesOf } from "../../../runtime/contract/schema.js";
import type { AnyOperation, HandlerInput } from "../../../runtime/http/handler-types.js";
import { Validator } from "../../../runtime/validation/validator.js";
import { coerce } from "../../../runtime/wire/coerce.js";
import { queryOf } from "../../../runtime/wire/raw-query.js";
import { type CollectionAddress, collectionAddress, type ItemAddress } from "../../state/resources/address.js";
import type { Resource } from "../../state/resources/resource.js";
import { storedCollection, storedItem } from "./stored-address.js";

/** One request to a collection, or to one of its items. */
export class RecordCall {
  /** Where its records are stored, which is not always as the URL spells it. */
  readonly collection: CollectionAddress;
  readonly envelope: Envelope;
  readonly #spelled: CollectionAddress;
  readonly #idInUrl: string | undefined;

  constructor(
    readonly resource: Resource,
    readonly operation: Operation,
    readonly input: HandlerInput<AnyOperation>,
  ) {
    const ids = parameterNames(operation.path).map((name) => String(input.path[name]));
    this.#spelled = collectionAddress(resource, ids);
    this.collection = storedCollection(this.#spelled);
    this.#idInUrl = ids.length > parameterNames(resource.collection.path).length ? ids.at(-1) : undefined;
    this.envelope = resource.collection.envelopes[operation.name] ?? {};
  }

  /** The item that the URL names, or else the body. A read-only id counts where it picks the record to change. */
  itemFor(role: CollectionRole): ItemAddress | undefined {
    const id = this.#idFor(role);
    return id === undefined ? undefined : storedItem(this.collection, id);
  }

  /** The path of a new record, below its parents as the URL spells them. */
  pathOf({ id }: ItemAddress): string {
    return this.#spelled.item(id).path;
  }

  /** The path of the request's item, or of one of its parents, as the request spells it. */
  spellingOf({ resource, path }: ItemAddress): string {
    const id = this.#idFor("read");
    let item = id === undefined ? this.#spelled.parent : this.#spelled.item(id);
    while (item && item.resource !== resource) item = item.collection.parent;
    return item?.path ?? path;
  }

  #idFor(role: CollectionRole): string | undefined {
    if (this.#idInUrl !== undefined) return this.#idInUrl;
    const id = getOwn(role === "create" ? this.fields : this.#given, this.resource.collection.id.field);
    return typeof id === "string" || typeof id === "number" ? String(id) : undefined;
  }

  /** The query without the defaults that validation has filled in. */
  get givenQuery(): JsonObject {
    const raw = queryOf(this.input.request.url);
    return filterKeys(this.input.query, (name) => raw.has(name));
  }

  /** The record's fields that the request may write. */
  get fields(): JsonObject {
    const writable = filterKeys(this.#given, (name) => !this.resource.readOnlyFields.includes(name));
    return mapValues(writable, (value) => (value instanceof File ? value.name : value));
  }

  /** The record's fields that the request gives: in its body, or with no body in its query. */
  get #given(): JsonObject {
    const { resource, input, envelope } = this;
    const given = this.operation.body
      ? unwrap(input.body, envelope.request ?? [])
      : filterKeys(this.givenQuery, (name) => resource.fields.has(name));
    return isObject(given) && !Buffer.isBuffer(given) ? given : {};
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
