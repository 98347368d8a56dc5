import { filterKeys, getOwn, isObject, type JsonObject, unwrap } from "../../base/json.js";
import type { ClientOperation, MirroredCollection } from "../../contract/client-contract.js";
import { listedCollectionsOf } from "../../contract/messages.js";
import { parameterNames } from "../../contract/path-template.js";
import { textOf } from "../../wire/encode-parameter.js";
import { call } from "../call.js";
import type { AnyInput } from "../client-types.js";
import { fieldOf, walkPages } from "../paging/walk-pages.js";
import { ResponseError } from "../read-response.js";
import type { Origin } from "./origins.js";

/** How often a listing by page number or offset is walked, at most, to find the records that moved between pages. */
const maxWalks = 5;

/** The part of a collection that a subscription tells of, as the server has it. */
export class RemoteCollection {
  readonly collection: MirroredCollection;
  readonly #list: ClientOperation;
  readonly #read: ClientOperation | undefined;
  /** The values of the collection path's parameters, in order. */
  readonly #parents: unknown[];
  /** What the subscription's parameters say of a record. */
  readonly #scope: ((record: JsonObject) => boolean)[] = [];

  constructor(
    private readonly origin: Origin,
    path: string | undefined,
  ) {
    const { channel, client, input } = origin;
    const known = listedCollectionsOf(channel, client.contract);
    const [chosen, other] = known.filter((each) => (path ?? each.collection.path) === each.collection.path);
    if (!chosen || other) {
      const paths = known.map((each) => each.collection.path).join(" or ");
      throw new TypeError(
        paths
          ? `The option "collection" must say what to mirror from ${channel.name}: ${paths}`
          : `${channel.name} tells of no collection that has a listing. Bind its messages with x-livespec`,
      );
    }
    ({ collection: this.collection, list: this.#list } = chosen);
    this.#read = client.contract.operations.find(({ name }) => name === this.collection.operations.read);

    const given = { ...input.path, ...input.parameters };
    const bySource = new Map<unknown, unknown>(input.item === undefined ? [] : [["id", input.item]]);
    const bindings = channel.messages.flatMap((message) => message.bindings ?? []);
    for (const { parameters = {} } of bindings.filter((each) => each.collection === this.collection.path))
      for (const [name, source] of Object.entries(parameters))
        if (getOwn(given, name) !== undefined) bySource.set(source, given[name]);
    for (const [source, value] of bySource) {
      if (source === "id") this.#scope.push((record) => this.keyOf(record) === this.keyFor(value));
      else if (typeof source === "string" && source.startsWith("record."))
        this.#scope.push((record) => textOf(fieldOf(record, source.slice("record.".length)) ?? "") === textOf(value));
    }
    this.#parents = parameterNames(this.collection.path).map((name) => {
      const value = bySource.get(`path.${name}`) ?? getOwn(given, name);
      if (value !== undefined) return value;
      throw new TypeError(
        `${channel.name} has no parameter for {${name}}, so ${this.collection.path} cannot be listed`,
      );
    });
  }

  get canRead(): boolean {
    return this.#read !== undefined;
  }

  keyFor(id: unknown): string | undefined {
    if (id === undefined || id === null) return undefined;
    return this.collection.id.fullName === undefined ? textOf(id) : textOf(id).split("/").at(-1);
  }

  keyOf(record: unknown): string | undefined {
    const { shownAt, field } = this.collection.id;
    return this.keyFor(fieldOf(record, shownAt ?? field));
  }

  /** The records of all pages, by key. */
  async list(signal: AbortSignal): Promise<Map<string, JsonObject>> {
    const records = new Map<string, JsonObject>();
    for (let walk = 0; walk < maxWalks; walk++) {
      const known = records.size;
      // A delete moves a record onto a page that has been read, and no event tells of that record.
      const mayHaveSkipped = await this.#walk(records, signal);
      if (!mayHaveSkipped || records.size === known) break;
    }
    return new Map([...records].filter(([, record]) => this.#isInScope(record)));
  }

  /** Undefined when it is gone. */
  async read(key: string, signal: AbortSignal): Promise<JsonObject | undefined> {
    if (!this.#read) return undefined;
    try {
      const { name } = this.#read;
      const { ok, status, body } = await call(this.origin.client, this.#read, {
        ...this.#inputFor(this.#read, key),
        signal,
      });
      if (!ok) throw new ResponseError(`${name} got the status ${status}`, status, body);
      const record = unwrap(body, getOwn(this.collection.envelopes, name)?.response ?? []);
      return isObject(record) && this.#isInScope(record) ? record : undefined;
    } catch (error) {
      if (error instanceof ResponseError && [404, 410].includes(error.status)) return undefined;
      throw error;
    }
  }

  #isInScope(record: JsonObject): boolean {
    return this.#scope.every((holds) => holds(record));
  }

  /** Adds each page's records, and resolves to whether it found pages by counting. */
  async #walk(into: Map<string, JsonObject>, signal: AbortSignal): Promise<boolean> {
    const list = this.#list;
    let isCounted = false;
    for await (const page of walkPages(this.origin.client, list, { ...this.#inputFor(list), signal })) {
      for (const record of page.records.filter(isObject)) {
        const key = this.keyOf(record);
        if (key === undefined) throw new ResponseError(`${list.name} gave a record with no id`, 200, record);
        into.set(key, record);
      }
      isCounted ||= page.isCounted;
    }
    return isCounted;
  }

  /** The subscription's headers go along, and so does as much of its query as the operation declares. */
  #inputFor({ path, parameters = [] }: ClientOperation, key?: string): AnyInput {
    const { input, channel } = this.origin;
    const values = [...this.#parents, key];
    const { askedBy, watch } = channel.stream ?? {};
    const isDeclared = (name: string): boolean => parameters.some((each) => each.in === "query" && each.name === name);
    return {
      path: Object.fromEntries(parameterNames(path).map((name, index) => [name, values[index]])),
      query: filterKeys(
        input.query ?? {},
        (name) => isDeclared(name) && ![askedBy?.name, watch?.resumeFrom].includes(name),
      ),
      headers: input.headers,
      httpCookies: input.httpCookies,
    };
  }
}
