import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { schemaInside, wrap } from "../../../common/contract/envelope.js";
import { conform, fitValue } from "../../../common/sample/conform.js";
import { sample } from "../../../common/sample/sample.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject, mapValues, unwrap } from "../../../runtime/base/json.js";
import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { Contract, Operation, ResponseSpec } from "../../../runtime/contract/contract.js";
import {
  bodyKindOf,
  concreteType,
  declaredResponse,
  essenceOf,
  type MediaKind,
  mediaKindOf,
  onlySwitchesProtocols,
  preferredType,
  successOf,
} from "../../../runtime/contract/media.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import type { AnyOperation, AnyResult, HandlerInput, ResponseHeaders } from "../../../runtime/http/handler-types.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { judgesItemsAlone, LazyList } from "../../../runtime/http/lazy-list.js";
import { parseJsonOrKeep } from "../../../runtime/wire/coerce.js";
import { asHeaderText, textOf } from "../../../runtime/wire/encode-parameter.js";
import { acceptedTypes, wantedValues } from "../../../runtime/wire/negotiate.js";
import { type Facts, Filler, requestFacts } from "./fills.js";
import { OwnUrls } from "./own-urls.js";
import { exampleNamed, negotiate, PreferenceError, type Preferences } from "./preferences.js";
import { sampleHeaders } from "./sample-headers.js";
import { toXml } from "./to-xml.js";

/** One transparent pixel, so that an image from the mock shows. */
const png = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR42mNgAAIAAAUAAen63NgAAAAASUVORK5CYII=",
  "base64",
);
const packers: Record<string, (bytes: Buffer) => Buffer> = {
  gzip: gzipSync,
  deflate: deflateSync,
  br: brotliCompressSync,
};

const ownUrlsOf = memoizeByObject((contract: Contract) => new OwnUrls(contract));

/** What a response says beyond its records or its example. */
export interface Additions {
  facts?: Facts;
  /** They are sent whether or not the response declares them. */
  headers?: { etag?: string; link?: string };
  /** Whether a field holds what a request wrote. */
  isUsers?: (name: string) => boolean;
}

/** Builds valid responses, from a value or from the contract alone. */
export class Responder {
  readonly reader: SchemaReader;
  readonly #urls: OwnUrls;
  #dynamicCount = 0;
  readonly #warned = new Set<string>();

  constructor(
    private readonly contract: Contract,
    readonly seed: number,
    private readonly onWarning: (message: string) => void,
  ) {
    this.reader = SchemaReader.for(contract.schemas, "response");
    this.#urls = ownUrlsOf(contract);
  }

  /** From the operation's examples, else from its schema. */
  fromContract(
    operation: Operation,
    request: HttpRequest,
    preferences: Preferences,
    additions: Additions = {},
  ): AnyResult {
    const { code, example, isDynamic } = preferences;
    const status = code === undefined ? successOf(operation).status : Number(code);
    const response = /^[2-5]\d\d$/.test(String(status)) ? declaredResponse(operation, status) : undefined;
    if (!response) {
      if (code === undefined && onlySwitchesProtocols(operation))
        throw new PreferenceError(501, `${operation.name} only switches protocols, which the mock does not do`);
      throw new PreferenceError(
        404,
        `Prefer asks for the code ${code ?? status}, but ${operation.name} has only ${Object.keys(operation.responses).join(", ")}`,
      );
    }
    return this.#result(operation, status, response, request, additions, (type, schema, filler) => {
      const made = isDynamic
        ? sample(schema, this.reader, "random", `${this.seed} ${this.#dynamicCount++}`)
        : this.#example(operation, response, type, example);
      const filled = isObject(made) ? filler.withValues(made, schema) : made;
      const isFine = filled === made || this.reader.accepts(schema, filled);
      return { value: isFine ? filled : conform(filled, schema, this.reader, `${this.seed} ${operation.name}`) };
    });
  }

  /** The body that a read would answer with, where the request is another to the same path. */
  exampleOf(read: Operation, input: HandlerInput<AnyOperation>): unknown {
    const { response = { content: {} } } = successOf(read);
    const type = preferredType(response.content) ?? "";
    const filler = new Filler(response, requestFacts(input), this.reader);
    return filler.withValues(this.#example(read, response, type, undefined), response.content[type] ?? true);
  }

  #example(operation: Operation, response: ResponseSpec, type: string, example: string | undefined): unknown {
    const schema = response.content[type] ?? true;
    // A JSON example is often written as the text of the body.
    const isText = (value: unknown): value is string =>
      typeof value === "string" && mediaKindOf(type) === "json" && !this.reader.accepts(schema, value);
    const named = mapValues(response.examples?.[type] ?? {}, (value) =>
      isText(value) ? parseJsonOrKeep(value) : value,
    );
    const offered = example === undefined ? named : { [example]: exampleNamed(example, named) };
    const usable = Object.keys(offered).find((name) => this.#isUsable(operation, name, named[name], type, schema));
    return usable === undefined
      ? sample(schema, this.reader, "examples", `${this.seed} ${operation.name}`)
      : named[usable];
  }

  /** With as much of the body as the response's schema allows. */
  fromValue(
    operation: Operation,
    status: number,
    request: HttpRequest,
    body: unknown,
    seed: string,
    additions: Additions,
  ): AnyResult {
    const response = declaredResponse(operation, status) ?? { content: {} };
    return this.#result(operation, status, response, request, additions, (_type, schema, filler) => {
      const [filled, ownSeed] = [filler.withValues(body, schema) ?? {}, `${this.seed} ${seed}`];
      const fitted = fitValue(filled, schema, this.reader, ownSeed);
      return fitted === undefined
        ? { value: conform(filled, schema, this.reader, ownSeed) }
        : { value: fitted, isValid: true };
    });
  }

  /** An answer that has an empty list at `keys`, with these items there. Undefined where it must be made whole. */
  withLazyItems<T>(
    operation: Operation,
    empty: AnyResult,
    keys: string[],
    sources: T[],
    itemOf: (source: T) => unknown,
    request: HttpRequest,
    isUsers: Additions["isUsers"],
  ): AnyResult | undefined {
    const { reader } = this;
    const { content = {} } = declaredResponse(operation, empty.status) ?? {};
    const type = negotiate(content, request.headers.accept) ?? "";
    const list = reader.flat(schemaInside(content[type] ?? true, keys, reader.schemas));
    if (mediaKindOf(type) !== "json" || !Array.isArray(unwrap(empty.body, keys)) || !judgesItemsAlone(list))
      return undefined;
    const itemSchema = list.items ?? true;
    const [urls, seed] = [this.#urls, [this.seed, operation.name, ...keys].join(" ")];
    function* items(): Generator {
      for (const source of sources) {
        const fitted = conform(itemOf(source), itemSchema, reader, seed, keys);
        const moved = urls.in(fitted, request, isUsers);
        yield moved === fitted || reader.accepts(itemSchema, moved) ? moved : fitted;
      }
    }
    const frame = { itemSchema, around: (all: unknown) => wrap(all, keys, empty.body) };
    return { ...empty, body: new LazyList(items(), frame) };
  }

  headersOf(
    operation: Operation,
    status: number,
    response: ResponseSpec,
    request: HttpRequest,
    filler = new Filler(response, {}, this.reader),
    known: Additions["headers"] = {},
  ): JsonObject {
    if (!response.headers?.length && (known.etag ?? known.link) === undefined) return {};
    const context = { contract: this.contract, request, status, filler, known };
    const headers = sampleHeaders(response, context, this.reader, `${this.seed} ${operation.name}`);
    for (const [name, value] of Object.entries(headers)) {
      if (asHeaderText(textOf(value)) !== textOf(value))
        this.warn(
          `warning: the header ${name} of ${operation.name} has text that HTTP cannot carry, so it is percent-encoded.`,
        );
    }
    return headers;
  }

  /** Each only once. */
  warn(warning: string): void {
    if (!this.#warned.has(warning)) this.onWarning(warning);
    this.#warned.add(warning);
  }

  #result(
    operation: Operation,
    status: number,
    response: ResponseSpec,
    request: HttpRequest,
    { facts = {}, headers: known = {}, isUsers }: Additions,
    valueFor: (type: string, schema: Schema, filler: Filler) => { value: unknown; isValid?: boolean },
  ): AnyResult {
    const filler = new Filler(response, facts, this.reader);
    const headers = this.headersOf(operation, status, response, request, filler, known) as ResponseHeaders<object>;
    // As with a real server, an error is sent even to a client that did not ask for its type.
    const type = negotiate(response.content, status < 400 ? request.headers.accept : undefined);
    if (type === undefined) return { status, headers };
    const schema = response.content[type] ?? true;
    const kind = bodyKindOf(type, schema, this.contract.schemas);
    // The mock has no file of each type, so it names the client's own only if the usual one will not do.
    const { accept } = request.headers;
    const isUsual = kind === "json" || acceptedTypes({ [concreteType(type, true)]: true }, accept).length > 0;
    const wanted = isUsual ? [] : wantedValues(accept);
    const contentType = concreteType(type, kind !== "json", wanted);
    const made = valueFor(type, schema, filler);
    const value = filler.withBlanks(made.value, schema);
    const moved = this.#urls.in(value, request, isUsers);
    const shown = moved === value || this.reader.accepts(schema, moved) ? moved : value;
    const isReady = kind === "json" && made.isValid === true && shown === made.value;
    const body = isReady ? shown : this.#encode(shown, kind, contentType, schema, operation);
    const pack =
      headers["content-encoding"] === undefined ? undefined : getOwn(packers, textOf(headers["content-encoding"]));
    headers["content-type"] = contentType;
    if (!pack) return { status, headers, body };
    return {
      status,
      headers,
      body: pack(Buffer.isBuffer(body) ? body : Buffer.from(kind === "json" ? toJson(body) : textOf(body))),
    };
  }

  #encode(value: unknown, kind: MediaKind | "blob", type: string, schema: Schema, { name }: Operation): unknown {
    if (kind === "binary" || kind === "blob") {
      if (essenceOf(type) === "image/png") return png;
      // What calls itself JSON must parse.
      return Buffer.from(
        mediaKindOf(type) === "json" && parseJsonOrKeep(textOf(value)) === value ? toJson(value) : textOf(value),
      );
    }
    if (kind === "json" && !this.reader.accepts(schema, value)) {
      this.warn(
        `warning: no value was found that satisfies the response schema of ${name}, so the nearest one is sent. The schema may contradict itself.`,
      );
      // As bytes, which the server does not check.
      return Buffer.from(toJson(value));
    }
    if (kind === "json" || (kind !== "text" && isObject(value)) || typeof value === "string") return value;
    return type.includes("xml") ? toXml(value, schema, this.reader) : toJson(value);
  }

  #isUsable({ name }: Operation, exampleName: string, example: unknown, type: string, schema: Schema): boolean {
    // Such an example is the serialised body, of which the schema says nothing.
    if ((typeof example === "string" && mediaKindOf(type) !== "json") || this.reader.accepts(schema, example))
      return true;
    this.warn(`warning: the example "${exampleName}" of ${name} breaks its own schema, so it is not used.`);
    return false;
  }
}
