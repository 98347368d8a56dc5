import { keysOf, valueAt, withoutValueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { RecordFields } from "../../../../common/contract/record-fields.js";
import { type Role, withoutSuffix } from "../../../../common/contract/roles.js";
import { isNumeric } from "../../../../runtime/base/exact-json.js";
import { filterKeys, getOwn, isObject, type JsonObject, mapValues, unwrap } from "../../../../runtime/base/json.js";
import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import type { Envelope, Operation, OtherRole } from "../../../../runtime/contract/contract.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import type { AnyOperation, HandlerInput } from "../../../../runtime/http/handler-types.js";
import { queryOf } from "../../../../runtime/wire/raw-query.js";
import {
  type CollectionAddress,
  collectionAddress,
  type ItemAddress,
  singletonId,
} from "../../../state/resources/address.js";
import type { Finder } from "./finder.js";
import { type Kind, lastSegmentOf } from "./kind.js";

const idParametersOf = memoizeByObject(({ path }: Operation) => parameterNames(withoutSuffix(path)));

const parentCountOf = memoizeByObject(({ collection }: Kind) => parameterNames(collection.path).length);

/** One request to a collection, or to one of its items. */
export class RecordCall {
  /** Where its records are stored, which is not always as the URL spells it. */
  readonly collection: CollectionAddress;
  readonly envelope: Envelope;
  /** The values of the collection's path parameters, as the URL spells them. */
  readonly values: string[];
  readonly #spelled: CollectionAddress;
  readonly #idInUrl: string | undefined;
  #fields: JsonObject | undefined;

  constructor(
    readonly kind: Kind,
    readonly role: Role,
    readonly operation: Operation,
    readonly input: HandlerInput<AnyOperation>,
    finder: Finder,
  ) {
    const { resource, collection } = kind;
    const ids = idParametersOf(operation).map((name) => String(input.path[name]));
    this.values = ids.slice(0, parentCountOf(kind));
    this.#spelled = collectionAddress(resource, ids);
    this.collection = finder.resolve(this.#spelled);
    this.#idInUrl = collection.singleton === undefined ? ids[this.values.length] : singletonId;
    this.envelope = getOwn(collection.envelopes, operation.name) ?? {};
  }

  get other(): OtherRole | undefined {
    const { others = {}, byName = {} } = this.kind.collection;
    return getOwn(others, this.operation.name) ?? getOwn(byName, this.operation.name);
  }

  /** What the URL calls the record, or else the body or query. A read-only id counts where it picks the one to change. */
  get id(): string | undefined {
    if (this.#idInUrl !== undefined) return this.#idInUrl;
    const { idField, collection } = this.kind;
    const id = [this.fields, ...(this.role === "create" ? [] : [this.#body])]
      .flatMap((holder) => [valueAt(holder, idField), getOwn(holder, collection.id.field)])
      .find((value) => typeof value === "string" || isNumeric(value));
    if (id === undefined) return undefined;
    return collection.id.fullName === undefined ? String(id) : lastSegmentOf(String(id));
  }

  /** The path of the request's item, or of one of its parents, as the request spells it. */
  spellingOf({ resource, path }: ItemAddress): string {
    const { id } = this;
    if (resource.collection.singleton !== undefined) return this.#spelled.path.replace(/\/_one$/, "");
    let item = id === undefined ? this.#spelled.parent : this.#spelled.item(id);
    while (item && item.resource !== resource) item = item.collection.parent;
    return item?.path ?? path;
  }

  /** The query without the defaults that validation has filled in. */
  get givenQuery(): JsonObject {
    const names = [...queryOf(this.input.request.url).keys()];
    const isGiven = (name: string, value: unknown): boolean =>
      names.some(
        (each) => each === name || each.startsWith(`${name}[`) || (isObject(value) && Object.hasOwn(value, each)),
      );
    return filterKeys(this.input.query, isGiven);
  }

  /** What the request gives for the record, under the record's names, and without what it may not write. */
  get fields(): JsonObject {
    return (this.#fields ??= this.#mapFields());
  }

  get content(): unknown {
    return unwrap(this.input.body, this.envelope.request ?? []);
  }

  /** The records, or their names, of a request that has several. The list may come bare, where the schema allows both. */
  get items(): unknown[] {
    return [Array.isArray(this.input.body) ? this.input.body : (this.content ?? [])].flat();
  }

  get #body(): JsonObject {
    const { content } = this;
    return isObject(content) && !Buffer.isBuffer(content) ? content : {};
  }

  #mapFields(): JsonObject {
    const { kind, operation } = this;
    const given = this.#body;
    const body = Object.values(given).some((value) => value instanceof File)
      ? mapValues(given, (value) => (value instanceof File ? value.name : value))
      : given;
    // A create may set what is read-only from then on.
    const declared =
      this.role === "create" ? RecordFields.of(kind.givenBy(operation), kind.resource.schemas) : undefined;
    const isReadOnly = (name: string): boolean =>
      ((name === kind.idField ? undefined : declared?.at(name)) ?? kind.fields.at(name))?.flat.readOnly === true;
    let fields = this.role === "action" ? {} : filterKeys(body, (name) => !isReadOnly(name));
    if (!operation.inputs) return fields;
    const inputs = Object.entries(operation.inputs);
    const query = this.givenQuery;
    for (const [source] of inputs) fields = withoutValueAt(fields, source);
    for (const [source, targets] of inputs) {
      const inBody = valueAt(body, source);
      const value = inBody === undefined ? getOwn(query, source) : inBody;
      for (const target of value === undefined ? [] : targets) {
        const isBarred =
          target === source && isReadOnly(target) && this.role !== "action" && target !== this.kind.idField;
        if (!isBarred && valueAt(fields, target) === undefined && canHold(fields, target))
          fields = withValueAt(fields, target, value);
      }
    }
    return fields;
  }
}

/** `owner: "7"` has no room for `/owner/name`. */
function canHold(fields: JsonObject, path: string): boolean {
  const [first = "", ...below] = keysOf(path);
  return below.length === 0 || isObject(getOwn(fields, first) ?? {});
}
