import { exampleOf, type Field, RecordFields } from "../../../common/contract/record-fields.js";
import { fitValue } from "../../../common/sample/conform.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { filterKeys, isObject, type JsonObject, pointerKeys, unwrap, withValue } from "../../../runtime/base/json.js";
import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { Fill, ResponseSpec } from "../../../runtime/contract/contract.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import type { AnyOperation, HandlerInput } from "../../../runtime/http/handler-types.js";
import { type HttpRequest, rootOf } from "../../../runtime/http/http-message.js";

/** `null` says that there is no such thing, as of the page after the last. What is unknown stays as the contract has it. */
export type Facts = Partial<Record<Fill, unknown>>;

/** Forms of one fact, best first. A field gets the first that it can hold. */
export class Choices {
  readonly forms: unknown[];

  constructor(...forms: unknown[]) {
    this.forms = forms;
  }
}

class UrlChoices extends Choices {}

export function ownUrl(request: HttpRequest, path: string): Choices {
  return new UrlChoices(rootOf(request) + path, (request.prefix ?? "") + path);
}

/** What an answer can say with no records behind it: what the request said, and that no page follows. */
export function requestFacts({ path, body, request }: HandlerInput<AnyOperation>): Facts {
  const self = ownUrl(request, request.originalUrl);
  return {
    ...Object.fromEntries(Object.entries(path).map(([name, value]) => [`path.${name}`, value])),
    ...{ request: body, hasMore: false, isLast: true, remaining: 0, firstUrl: self, lastUrl: self },
    ...{ next: null, nextToken: null, nextUrl: null, nextPage: null, nextOffset: null },
    ...{ previous: null, previousToken: null, previousUrl: null, previousPage: null },
  };
}

const fillsOf = memoizeByObject(({ fills = {} }: ResponseSpec) => Object.entries(fills));

/** Puts facts in the places that a response has for them. */
export class Filler {
  readonly #fills: [place: string, fact: unknown, fill: Fill][];

  constructor(
    response: ResponseSpec,
    facts: Facts,
    private readonly reader: SchemaReader,
  ) {
    this.#fills = [];
    for (const [place, fill] of fillsOf(response))
      if (facts[fill] !== undefined) this.#fills.push([place, facts[fill], fill]);
  }

  /** The value for a header: null for none, and undefined where it has no fact. */
  header(name: string, schema: Schema): unknown {
    const [, fact] = this.#fills.find(([place]) => place === name) ?? [];
    return fact === undefined || fact === null ? fact : this.#formOf(fact, schema);
  }

  /** The same body if there is nothing to put in. */
  withValues(body: unknown, schema: Schema): unknown {
    let filled = body;
    for (const [place, fact, fill] of this.#fills) {
      if (fact === null || !/^(\/|$)/.test(place)) continue;
      const keys = pointerKeys(place);
      const field = keys.length === 0 ? schema : this.#fieldAt(place, schema)?.schema;
      const value =
        fill === "request"
          ? this.#echo(unwrap(filled, keys), unwrap(fact, keys) ?? fact, field)
          : this.#formOf(fact, field ?? true);
      if (value !== undefined) filled = withValue(filled, keys, value);
    }
    return filled;
  }

  /** It comes last, since a required field would get a made-up value, and a client would ask for that page. */
  withBlanks(body: unknown, schema: Schema): unknown {
    let filled = body;
    for (const [place, fact] of this.#fills) {
      const keys = pointerKeys(place);
      const [name = "", holder] = [
        keys.pop(),
        fact === null && place.startsWith("/") ? unwrap(filled, keys) : undefined,
      ];
      const field = isObject(holder) ? this.#fieldAt(place, schema) : undefined;
      if (!field || !isObject(holder)) continue;
      const holderSchema =
        keys.length === 0 ? schema : this.#fieldAt(place.slice(0, place.lastIndexOf("/")), schema)?.schema;
      const isRequired = RecordFields.of(holderSchema, this.reader.schemas).required.includes(name);
      const blank = [null, ...(isRequired ? ["", 0] : [])].find((each) => this.reader.accepts(field.schema, each));
      if (blank === undefined && isRequired && field.types.includes("object")) continue;
      const others = filterKeys(holder, (key) => key !== name);
      filled = withValue(filled, keys, blank === undefined ? others : { ...holder, [name]: blank });
    }
    return filled;
  }

  #fieldAt(pointer: string, schema: Schema): Field | undefined {
    return RecordFields.of(schema, this.reader.schemas).at(pointer);
  }

  #formOf(fact: unknown, schema: Schema): unknown {
    let forms = fact instanceof Choices ? fact.forms : [fact];
    if (fact instanceof UrlChoices && String(exampleOf(this.reader.flat(schema))).startsWith("/"))
      forms = forms.toReversed();
    return (
      forms.find((form) => this.reader.accepts(schema, form)) ??
      forms.map((form) => fitValue(form, schema, this.reader, "")).find((form) => form !== undefined)
    );
  }

  #echo(held: unknown, given: unknown, schema: Schema | undefined): JsonObject | undefined {
    if (!isObject(held) || !isObject(given) || Buffer.isBuffer(given)) return undefined;
    const fields = RecordFields.of(schema, this.reader.schemas);
    const echoes = Object.entries(given).flatMap(([name, value]) => {
      const field = fields.named(name);
      const isShown = field && !this.reader.omits(field.schema) && !(value instanceof Blob);
      const fitted = isShown ? fitValue(value, field.schema, this.reader, name) : undefined;
      return field && fitted !== undefined ? [[field.keys[0], fitted]] : [];
    });
    return echoes.length > 0 ? { ...held, ...(Object.fromEntries(echoes) as JsonObject) } : undefined;
  }
}
