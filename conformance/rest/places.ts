import type { AnyInput } from "../../runtime/client/client-types.js";
import type { Collection, Content, Operation } from "../../runtime/contract/contract.js";
import { schemaInside, unwrap, wrap } from "../../runtime/contract/envelope.js";
import { preferredSchema, successOf } from "../../runtime/contract/media.js";
import { fillTemplate, parameterNames, percentDecode, shapeOf } from "../../runtime/contract/path-template.js";
import type { SchemaObject } from "../../runtime/contract/schema.js";
import { getOwn, isObject, type JsonObject, setOwn } from "../../runtime/json.js";
import { Deviation, NotApplicable } from "../runner/check.js";
import { isSuccess, type Reply } from "../wire/connection.js";
import { parseJson } from "../wire/contract-judge.js";
import { type Caller, type Catalog, label } from "./caller.js";
import { rules } from "./rules.js";

/** The values of a path's parameters, in order. */
export interface Place {
  values: unknown[];
  /** Whether it lies in a record that this check created, and so may be written to. */
  isOwn: boolean;
  /** Whether any value was made up. */
  isGuessed: boolean;
}

export interface OwnRecord extends Place {
  path: string;
  sent: JsonObject;
}

const uniqueFields = /^(user_?)?name$|^(title|slug|key|login|email)$/i;

/** A record may be created only if it can be removed again, which takes a DELETE and a way to learn its id. */
export function canOwn({ operations, envelopes, isStateless, id }: Collection, catalog: Catalog): boolean {
  const create = catalog.operation(operations.create);
  const envelope = envelopes[create?.name ?? ""];
  if (isStateless || !create || !envelope?.request || operations.remove === undefined) return false;
  const { status, response } = successOf(create);
  const tellsId = (content: Content = {}, keys: string[] | undefined): boolean => {
    const schema = keys && schemaInside(preferredSchema(content), keys, catalog.contract.schemas);
    return (
      schema !== undefined &&
      Object.hasOwn(catalog.reader.flat(catalog.reader.branches(schema)[0] ?? schema).properties ?? {}, id.field)
    );
  };
  const hasLocation =
    status === 201 || response?.headers?.some(({ name }) => name.toLowerCase() === "location") === true;
  return (
    hasLocation || tellsId(response?.content, envelope.response) || tellsId(create.body?.content, envelope.request)
  );
}

export function pathValues({ path }: Operation, { values }: Place): JsonObject {
  return Object.fromEntries(
    parameterNames(path).flatMap((name, index) => (index < values.length ? [[name, values[index]]] : [])),
  );
}

/** Finds records for an operation's path to name: new ones where it may, else ones that are there, else made-up ones. */
export class Places {
  #count = 0;

  constructor(
    private readonly caller: Caller,
    private readonly mayWrite: boolean,
  ) {}

  async for(operation: Operation): Promise<Place> {
    const made = this.caller.input(operation).path ?? {};
    const names = parameterNames(operation.path);
    const place: Place = { values: [], isOwn: false, isGuessed: false };
    for (const name of names) {
      const prefix = shapeOf(operation.path.slice(0, operation.path.indexOf(`{${name}}`) + name.length + 2));
      const collection = this.caller.catalog.contract.collections.find(({ itemPath }) => shapeOf(itemPath) === prefix);
      const own =
        collection && this.mayWrite && canOwn(collection, this.caller.catalog)
          ? await this.create(collection, place)
          : undefined;
      const id = own?.values.at(-1) ?? (collection && (await this.#existingId(collection, place)));
      place.values.push(id ?? made[name]);
      place.isOwn ||= own !== undefined;
      place.isGuessed ||= id === undefined;
    }
    return place;
  }

  async create(collection: Collection, parent: Place): Promise<OwnRecord> {
    const { operation, input, sent } = this.draft(collection, parent);
    const reply = await this.caller.call(operation, input, { mayBeMissing: parent.isGuessed });
    if (reply.status >= 400 && reply.status < 500) {
      // A server has rules that no schema shows, so this says nothing about it.
      throw new NotApplicable(
        `${label(operation)} answered ${reply.status} to a record made from the contract. Better examples may help`,
      );
    }
    const record = isSuccess(reply.status) ? this.adopt(collection, parent, reply, sent) : undefined;
    if (record) return record;
    throw new Deviation({
      rule: rules.memory,
      expected: `${label(operation)} to create a record and tell its ${collection.id.field}`,
      actual: `it answered ${reply.status} with no id`,
    });
  }

  /** A request that would create a record whose id and names are this run's alone. */
  draft(collection: Collection, parent: Place): { operation: Operation; input: AnyInput; sent: JsonObject } {
    const { catalog, session } = this.caller;
    const operation = catalog.operation(collection.operations.create);
    if (!operation) throw new NotApplicable(`${collection.path} takes no new record`);
    const { request: keys = [], response } = collection.envelopes[operation.name] ?? {};
    const input = this.caller.input(operation, pathValues(operation, parent));
    const sent = { ...(unwrap(input.body, keys) as JsonObject) };
    const { properties = {}, required = [] } = this.fieldsSchema(collection, operation);
    const token = `${session.setup.prefix}n${this.#count++}`;
    for (const [name, schema] of Object.entries(properties)) {
      const isId = name === collection.id.field;
      if (!Object.hasOwn(sent, name) || !(isId || uniqueFields.test(name))) continue;
      const own = [
        token,
        `${token}@example.com`,
        ...(isId ? [crypto.randomUUID(), 1e9 + Math.floor(Math.random() * 1e9)] : []),
      ];
      const value = own.find((each) => catalog.reader.accepts(schema, each));
      if (isId && !required.includes(name) && response && !uniqueFields.test(name)) Reflect.deleteProperty(sent, name);
      else if (value !== undefined) setOwn(sent, name, value);
      else if (isId)
        throw new NotApplicable(`no ${name} that is this run's alone fits the schema of ${collection.path}`);
    }
    return { operation, sent, input: { ...input, body: wrap(sent, keys, input.body) } };
  }

  /** Enters the record that a create has made for removal. Undefined when the answer does not show which it is. */
  adopt(collection: Collection, parent: Place, { text, headers }: Reply, sent: JsonObject): OwnRecord | undefined {
    const keys = collection.envelopes[collection.operations.create ?? ""]?.response;
    const located = headers.location
      ?.replace(/[?#].*/, "")
      .split("/")
      .findLast(Boolean);
    const id =
      idOf(collection, keys && unwrap(parseJson(text), keys)) ??
      (located && percentDecode(located)) ??
      idOf(collection, sent);
    if (id === undefined) return undefined;
    const values = [...parent.values, id];
    const remaining = [...values];
    const path = fillTemplate(collection.itemPath, () => encodeURIComponent(String(remaining.shift())));
    this.caller.session.ledger.enter(path);
    return { ...parent, values, isOwn: true, path, sent };
  }

  fieldsSchema({ envelopes }: Collection, { name, body }: Operation): SchemaObject {
    const { reader } = this.caller.catalog;
    const schema = schemaInside(preferredSchema(body?.content), envelopes[name]?.request ?? [], reader.schemas) ?? true;
    return reader.flat(reader.branches(schema)[0] ?? schema);
  }

  /** The records on the first page of a listing. */
  async list(collection: Collection, parent: Place): Promise<unknown[] | undefined> {
    const operation = this.caller.catalog.operation(collection.operations.list);
    const keys = collection.envelopes[operation?.name ?? ""]?.response;
    if (!operation || !keys) return undefined;
    const { text } = await this.caller.call(operation, this.caller.input(operation, pathValues(operation, parent)), {
      mayBeMissing: parent.isGuessed,
    });
    const records = unwrap(parseJson(text), keys);
    return Array.isArray(records) ? records : undefined;
  }

  async #existingId(collection: Collection, parent: Place): Promise<unknown> {
    return idOf(collection, (await this.list(collection, parent))?.[0]);
  }
}

export function idOf({ id }: Collection, record: unknown): string | number | undefined {
  const value = isObject(record) ? getOwn(record, id.field) : undefined;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}
