import { getOwn, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { jsonTypeOf, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { sampleNumber, sampleText } from "./scalars.js";
import type { SchemaReader } from "./schema-reader.js";
import { SeededRandom } from "./seeded-random.js";
import { setApart } from "./set-apart.js";

/**
 * `examples` prefers what the schemas suggest, `random` ignores it, and `minimal` gives as little as they allow.
 * `varied` is for one record among many.
 */
export type Style = "examples" | "random" | "varied" | "minimal";

const attempts = 12;
/** Past either of these, only what is required is added. */
const [richDepth, richValues] = [5, 500];
const [maxDepth, maxValues] = [30, 20_000];

/**
 * A value that satisfies a schema, or the best try where none was found. It is the same for the same seed.
 * `names` are the fields that lead to it, innermost last.
 */
export function sample(
  schema: Schema,
  reader: SchemaReader,
  style: Style,
  seed: string,
  names: readonly string[] = [],
): unknown {
  let value: unknown;
  for (let attempt = 0; attempt < attempts; attempt++) {
    // Checking every part is slow, and less to fill in leaves less to get wrong, so each comes only after a failure.
    const sampling = new Sampling(
      reader,
      attempt >= attempts / 2 ? "minimal" : style,
      new SeededRandom([seed, ...names, attempt].join(" ")),
      attempt,
    );
    value = sampling.of(schema, []);
    if (reader.accepts(schema, value)) break;
  }
  return value;
}

class Sampling {
  #count = 0;

  constructor(
    private readonly reader: SchemaReader,
    private readonly style: Style,
    private readonly random: SeededRandom,
    private readonly attempt: number,
  ) {}

  /** `above` are the schemas that this value lies inside. */
  of(schema: Schema, above: Schema[], isVaried = this.style === "random" || this.style === "varied"): unknown {
    if (++this.#count > maxValues || above.length > maxDepth) return null;
    let value = this.#build(schema, above, isVaried);
    const isLeaf = typeof value !== "object";
    for (let tries = this.attempt > 0 && isLeaf ? 20 : 0; tries > 0 && !this.reader.accepts(schema, value); tries--) {
      value = this.#build(schema, above, true);
    }
    return value;
  }

  #build(schema: Schema, above: Schema[], isVaried: boolean): unknown {
    const flat = this.reader.flat(schema);
    if (!isVaried) {
      const suggested =
        this.style === "minimal" ? [flat.default] : [flat.example, ...[flat.examples ?? []].flat(), flat.default];
      const usable = suggested.find(
        (each) => each !== undefined && (this.attempt === 0 || this.reader.accepts(schema, each)),
      );
      if (usable !== undefined) return structuredClone(usable);
    }
    if ("const" in flat) return flat.const;
    if (flat.enum) return isVaried ? this.random.pick(flat.enum) : (flat.enum.find((each) => each !== null) ?? null);
    const branches = this.reader.branches(schema);
    if (branches.length > 0) return this.#ofUnion(schema, branches, above, isVaried);

    const type = this.#typeOf(flat, above);
    if (type === "object") return this.#object(flat, [...above, schema]);
    if (type === "array") return this.#array(flat, [...above, schema]);
    if (type === "boolean") return isVaried ? this.random.below(2) === 0 : this.style !== "minimal";
    if (type === "integer" || type === "number") return sampleNumber(flat, type === "integer", this.random, isVaried);
    return type === "null" ? null : sampleText(flat, this.random, isVaried);
  }

  #ofUnion(union: Schema, branches: Schema[], above: Schema[], isVaried: boolean): unknown {
    const start = isVaried ? this.random.below(branches.length) : 0;
    const ordered = [...branches.slice(start), ...branches.slice(0, start)];
    // Inside itself, a union must take a branch that ends.
    const ends = (branch: Schema): boolean =>
      [this.reader.flat(branch).type ?? "object"].flat().some((type) => type !== "object");
    if (this.#isLean(union, above)) ordered.sort((a, b) => Number(ends(b)) - Number(ends(a)));
    if (this.style === "minimal" && this.reader.accepts(union, null)) return null;
    let value: unknown;
    for (const branch of ordered) {
      value = this.of(branch, [...above, union], isVaried);
      if (this.reader.accepts(union, value)) break;
      if (this.attempt < attempts - 1) continue;
      const make = (schema: Schema): unknown => this.of(schema, [...above, union]);
      const apart = branches
        .filter((other) => other !== branch)
        .reduce((held, other) => setApart(held, [branch, other], this.reader, make) ?? held, value);
      if (this.reader.accepts(union, apart)) return apart;
    }
    return value;
  }

  #typeOf(flat: SchemaObject, above: Schema[]): string {
    const types = [flat.type ?? []].flat();
    if (types.includes("null") && (this.style === "minimal" || above.length > richDepth)) return "null";
    const implied = ["items", "prefixItems"].some((key) => key in flat)
      ? "array"
      : "minimum" in flat || "maximum" in flat
        ? "number"
        : undefined;
    const isText = ["format", "pattern", "minLength", "maxLength"].some((key) => key in flat);
    return (
      types.find((type) => type !== "null") ??
      types[0] ??
      implied ??
      (isText ? "string" : jsonTypeOf(flat.example ?? {}))
    );
  }

  #object(flat: SchemaObject, above: Schema[]): JsonObject {
    const { properties = {}, required = [], additionalProperties } = flat;
    const { minProperties = 0, maxProperties = Infinity } = flat as Record<string, number | undefined>;
    const optional = Object.keys(properties).filter((name) => !required.includes(name));
    // After a failure, some optional fields are left out in turn: they may exclude each other.
    const wanted = optional.filter(
      (name) => !this.#isLean(properties[name], above) && (this.attempt < 2 || this.random.below(2) === 0),
    );
    const spare = [
      ...optional,
      ...Array.from({ length: Math.min(minProperties, maxValues) }, (_, index) => `key${index + 1}`),
    ];
    const names = new Set([...required, ...wanted].slice(0, Math.max(required.length, maxProperties)));
    for (const name of spare) if (names.size < minProperties) names.add(name);

    const object: JsonObject = {};
    for (const name of new Set([...Object.keys(properties).filter((each) => names.has(each)), ...names])) {
      const field = getOwn(properties, name) ?? additionalProperties ?? true;
      if (!this.reader.omits(field)) setOwn(object, name, this.of(field, above));
    }
    return object;
  }

  #array(flat: SchemaObject, above: Schema[]): unknown[] {
    const { minItems = 0, maxItems = Infinity } = flat as Record<string, number | undefined>;
    const prefix = (flat.prefixItems ?? (flat.contains === undefined ? [] : [flat.contains])) as Schema[];
    const usual =
      flat.items === false || this.#isLean(flat.items, above)
        ? 0
        : this.style === "random"
          ? 1 + this.random.below(3)
          : 1;
    const items: unknown[] = [];
    const seen = new Set<string>();
    const length = Math.min(Math.max(minItems, prefix.length, usual), maxItems, maxValues);
    for (let tries = 0; items.length < length && tries < length * 20; tries++) {
      const item = this.of(
        prefix[items.length] ?? flat.items ?? true,
        above,
        this.style === "random" || (flat.uniqueItems === true && tries > 0),
      );
      if (!flat.uniqueItems || !seen.has(JSON.stringify(item))) items.push(item);
      seen.add(JSON.stringify(item));
    }
    return items;
  }

  /** Whether to leave out what is optional: the value is large or deep enough, or would start to repeat itself. */
  #isLean(schema: Schema | undefined, above: Schema[]): boolean {
    const refOf = (each: Schema | undefined): unknown => (typeof each === "object" ? (each.$ref ?? each) : undefined);
    const repeats = refOf(schema) !== undefined && above.some((each) => refOf(each) === refOf(schema));
    return this.style === "minimal" || repeats || above.length > richDepth || this.#count > richValues;
  }
}
