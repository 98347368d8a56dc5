import { plainName } from "../../../common/contract/words.js";
import { memoizeByText } from "../../../runtime/base/memoize.js";
import { allFieldsOf, flatten, type NamedSchemas, type Schema, typesOf } from "../../../runtime/contract/schema.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { Guess } from "../../model/findings.js";

/** A schema inside a body, with the keys that lead to it. */
export interface Slot {
  keys: string[];
  schema: Schema;
}

const wrapperNames = ["data", "result", "item", "record", "payload", "value", "response", "resource"];
const listNames = [...wrapperNames, "items", "results", "records", "values", "content", "entries", "elements", "list"];

const stem = memoizeByText((name) => plainName(name).replace(/(ies|es|s|y|e)$/, ""));

/** Finds a collection's records inside the envelopes of its bodies. */
export class RecordShapes {
  constructor(
    private readonly segment: string,
    private readonly parameter: string,
    private readonly schemas: NamedSchemas,
  ) {}

  /** The field that holds what the item's path parameter holds. */
  idFieldOf(record: Schema | undefined): Guess<string> | undefined {
    const [parameter, noun] = [plainName(this.parameter), stem(this.segment)];
    const fields = [...this.#fields(record)].filter(
      ([, schema]) => !factsOf(schema, this.schemas).types.some((type) => /object|array|boolean/.test(type)),
    );
    const isOwn = (prefix: string): boolean =>
      prefix !== "" && (noun.endsWith(stem(prefix)) || stem(prefix).endsWith(noun));
    const suggested = `the path parameter {${this.parameter}} suggests it`;
    const tests: [test: (field: string) => boolean, reason: string][] = [
      [(field) => field === parameter, `it has the name of the path parameter {${this.parameter}}`],
      // `petId` is a pet's `id`, and `userName` its `name`.
      [(field) => parameter.endsWith(field) && isOwn(parameter.slice(0, -field.length)), suggested],
      [(field) => field.endsWith(parameter) && isOwn(field.slice(0, -parameter.length)), suggested],
      [(field) => field === "id", "it is the usual name of an id"],
      [(field) => /^(uuid|guid|uid|key|slug|code)$/.test(field), "it is a common name of an id"],
      [(field) => field.endsWith("id") && isOwn(field.slice(0, -2)), "it is named after the collection"],
      [(field) => field === "name" && isOwn(parameter), suggested],
    ];
    for (const [test, reason] of tests) {
      const [value] = fields.find(([name]) => test(plainName(name))) ?? [];
      if (value !== undefined) return { value, reason };
    }
    return undefined;
  }

  /** Where one record is in a body: the body itself, unless that merely wraps it. */
  item(body: Schema | undefined, depth = 0): Slot | undefined {
    if (body === undefined || typesOf(body, this.schemas).some((type) => type !== "object" && type !== "null"))
      return undefined;
    const whole = { keys: [], schema: body };
    if (depth > 1 || this.idFieldOf(body) !== undefined) return whole;
    const objects = [...this.#fields(body)].filter(([, schema]) => this.#fields(schema).size > 0);
    const wrapper = objects.find(
      ([name]) => wrapperNames.includes(plainName(name)) || stem(name) === stem(this.segment),
    );
    const [key, schema] =
      wrapper ??
      (this.#fields(body).size === 1 ? objects.find(([, each]) => this.idFieldOf(each) !== undefined) : undefined) ??
      [];
    const inner = key === undefined ? undefined : this.item(schema, depth + 1);
    return inner && key !== undefined ? { keys: [key, ...inner.keys], schema: inner.schema } : whole;
  }

  /** Where the array of records is in a body. The schema is that of one record. */
  list(body: Schema | undefined, depth = 0): Slot | undefined {
    const { items } = flatten(body, this.schemas);
    if (typesOf(body, this.schemas).includes("array"))
      return this.item(items ?? true, 2) && { keys: [], schema: items ?? true };
    if (depth > 1) return undefined;
    const candidates = [...this.#fields(body)].flatMap(([key, schema]) => {
      const inner = this.list(schema, depth + 1);
      return inner ? [{ keys: [key, ...inner.keys], schema: inner.schema }] : [];
    });
    const key = ({ keys }: Slot): string => keys.at(-1) ?? "";
    return (
      candidates.find((slot) => stem(key(slot)) === stem(this.segment)) ??
      candidates.find((slot) => listNames.includes(plainName(key(slot)))) ??
      candidates.find((slot) => this.idFieldOf(slot.schema) !== undefined)
    );
  }

  /** Whether a body is a list, which makes the parameter before it a filter and not an id. */
  isListing(body: Schema | undefined): boolean {
    const key = this.list(body)?.keys.at(-1);
    return (
      typesOf(body, this.schemas).includes("array") ||
      (key !== undefined && listNames.includes(plainName(key)) && this.idFieldOf(body) === undefined)
    );
  }

  /** Whether a body holds a record of this kind, and not merely a status or a message. */
  resembles(slot: Slot, record: Schema): boolean {
    const [own, known] = [[...this.#fields(slot.schema).keys()], this.#fields(record)];
    return (
      own.length === 0 ||
      known.size === 0 ||
      this.idFieldOf(slot.schema) !== undefined ||
      own.filter((name) => known.has(name)).length * 2 > own.length
    );
  }

  #fields(schema: Schema | undefined): Map<string, Schema> {
    return allFieldsOf(schema, this.schemas);
  }
}
