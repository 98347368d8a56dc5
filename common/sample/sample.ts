import { getOwn, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { jsonTypeOf, refName, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { believable } from "./believable/believable.js";
import { holdersInside, type Place } from "./believable/place.js";
import { sampleNumber, sampleText } from "./scalars.js";
import type { SchemaReader } from "./schema-reader.js";
import { SeededRandom } from "./seeded-random.js";
import { setApart } from "./set-apart.js";

/**
 * `examples` prefers what the schemas suggest, `random` ignores it, and `minimal` gives as little as they allow.
 * `varied` is for one record among many: it takes only the form of an example, and is smaller than `random`.
 */
export type Style = "examples" | "random" | "varied" | "minimal";

const attempts = 12;
/** Later attempts pay no heed to names. */
const believableAttempts = 9;
/** Past either of these, only what is required is added. */
const usualRichness = { depth: 5, values: 500 };
const variedRichness = { depth: 4, values: 150 };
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
  // A request goes to a real server, where a likely name or id could be that of someone's record.
  const isPlain = reader.side === "request" && style !== "varied";
  const place = names.reduce<Place>((outer, field) => ({ ...outer, field, holders: holdersInside(outer) }), {
    field: "",
    holders: [],
    holderSeed: new SeededRandom(seed).below(2 ** 31),
  });
  return firstValid(schema, reader, style, [seed, ...names].join(" "), isPlain ? undefined : place);
}

/** As little as a schema allows, with no heed to the names of its fields. */
export function plainSample(schema: Schema, reader: SchemaReader): unknown {
  return firstValid(schema, reader, "minimal", "", undefined);
}

function firstValid(
  schema: Schema,
  reader: SchemaReader,
  style: Style,
  seed: string,
  place: Place | undefined,
): unknown {
  let value: unknown;
  for (let attempt = 0; attempt < attempts; attempt++) {
    // Checking every part is slow, and less to fill in leaves less to get wrong, so each comes only after a failure.
    const sampling = new Sampling(
      reader,
      attempt >= attempts / 2 ? "minimal" : style,
      new SeededRandom(`${seed} ${attempt}`),
      attempt,
      style !== "minimal",
    );
    value = sampling.of(schema, [], attempt >= believableAttempts ? undefined : place);
    if (reader.accepts(schema, value)) break;
  }
  return value;
}

class Sampling {
  #count = 0;
  readonly #isRandom: boolean;
  readonly #richness: typeof usualRichness;

  constructor(
    private readonly reader: SchemaReader,
    private readonly style: Style,
    private readonly random: SeededRandom,
    private readonly attempt: number,
    private readonly fillsResults: boolean,
  ) {
    this.#isRandom = style === "random" || style === "varied";
    this.#richness = style === "varied" ? variedRichness : usualRichness;
  }

  /** `above` are the schemas that this value lies inside. With no `place`, the schema alone decides. */
  of(schema: Schema, above: Schema[], place: Place | undefined, isVaried = this.#isRandom): unknown {
    if (++this.#count > maxValues || above.length > maxDepth) return null;
    let value = this.#build(schema, above, place, isVaried);
    const isLeaf = typeof value !== "object";
    for (let tries = this.attempt > 0 && isLeaf ? 20 : 0; tries > 0 && !this.reader.accepts(schema, value); tries--) {
      value = this.#build(schema, above, tries > 15 ? place : undefined, true);
    }
    return value;
  }

  #build(schema: Schema, above: Schema[], place: Place | undefined, isVaried: boolean): unknown {
    const flat = this.reader.flat(schema);
    if (!isVaried) {
      const usable = (this.style === "minimal" ? [flat.default] : suggestionsIn(flat)).find(
        (each) => each !== undefined && (this.attempt === 0 || this.reader.accepts(schema, each)),
      );
      if (usable !== undefined) return structuredClone(usable);
    }
    if ("const" in flat) return flat.const;
    if (flat.enum) return isVaried ? this.random.pick(flat.enum) : (flat.enum.find((each) => each !== null) ?? null);
    const branches = this.reader.branches(schema);
    if (branches.length > 0) return this.#ofUnion(schema, branches, above, place, isVaried);

    const type = this.#typeOf(flat, above);
    if (type === "object") return this.#object(schema, [...above, schema], place);
    if (type === "array") return this.#array(flat, [...above, schema], place);
    if (type === "null") return null;
    return this.#believable(type, flat, place) ?? this.#plain(type, flat, isVaried);
  }

  #believable(type: string, flat: SchemaObject, place: Place | undefined): unknown {
    // Stored ids were derived from nameless scalars, so those must keep their values.
    if (!place || (place.field === "" && this.style !== "varied")) return undefined;
    const { reader, random, style } = this;
    const example = style === "varied" ? suggestionsIn(flat).find((each) => each !== undefined) : undefined;
    return believable(type, flat, place, { reader, random, example, isMinimal: style === "minimal" });
  }

  #plain(type: string, flat: SchemaObject, isVaried: boolean): unknown {
    if (type === "boolean") return isVaried ? this.random.below(2) === 0 : this.style !== "minimal";
    if (type === "integer" || type === "number") return sampleNumber(flat, type === "integer", this.random, isVaried);
    return sampleText(flat, this.random, isVaried);
  }

  #ofUnion(union: Schema, branches: Schema[], above: Schema[], place: Place | undefined, isVaried: boolean): unknown {
    const start = isVaried ? this.random.below(branches.length) : 0;
    const ordered = [...branches.slice(start), ...branches.slice(0, start)];
    // Inside itself, a union must take a branch that ends.
    const ends = (branch: Schema): boolean =>
      [this.reader.flat(branch).type ?? "object"].flat().some((type) => type !== "object");
    if (this.#isLean(union, above)) ordered.sort((a, b) => Number(ends(b)) - Number(ends(a)));
    else if (this.style === "varied" && above.length > 0) {
      // Where a field is an id or the whole record that it names, the id will do. Null shows nothing.
      const rank = (branch: Schema): number => (this.reader.flat(branch).type === "null" ? 2 : ends(branch) ? 0 : 1);
      ordered.sort((a, b) => rank(a) - rank(b));
    }
    if (this.style === "minimal" && this.reader.accepts(union, null)) return null;
    const isReference = branches.some((branch) => this.reader.flat(branch).properties?.id !== undefined);
    const ofId = place?.field && isReference ? { ...place, field: `${place.field} id` } : place;
    let value: unknown;
    for (const branch of ordered) {
      value = this.of(branch, [...above, union], this.reader.flat(branch).type === "string" ? ofId : place, isVaried);
      if (this.reader.accepts(union, value)) break;
      if (this.attempt < attempts - 1) continue;
      const make = (schema: Schema): unknown => this.of(schema, [...above, union], place);
      const apart = branches
        .filter((other) => other !== branch)
        .reduce((held, other) => setApart(held, [branch, other], this.reader, make) ?? held, value);
      if (this.reader.accepts(union, apart)) return apart;
    }
    return value;
  }

  #typeOf(flat: SchemaObject, above: Schema[]): string {
    const types = [flat.type ?? []].flat();
    if (types.includes("null") && (this.style === "minimal" || above.length > this.#richness.depth)) return "null";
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

  #object(schema: Schema, above: Schema[], place: Place | undefined): JsonObject {
    const flat = this.reader.flat(schema);
    const { properties = {}, required = [], additionalProperties } = flat;
    const { minProperties = 0, maxProperties = Infinity } = flat as Record<string, number | undefined>;
    const optional = Object.keys(properties).filter((name) => !required.includes(name));
    // After a failure, some optional fields are left out in turn: they may exclude each other.
    const isWanted = (): boolean =>
      this.attempt < 2 ? this.style !== "varied" || this.random.below(10) > 0 : this.random.below(2) === 0;
    const wanted = optional.filter((name) => !this.#isLean(properties[name], above) && isWanted());
    const spare = [
      ...optional,
      ...Array.from({ length: Math.min(minProperties, maxValues) }, (_, index) => `key${index + 1}`),
    ];
    const names = new Set([...required, ...wanted].slice(0, Math.max(required.length, maxProperties)));
    for (const name of spare) if (names.size < minProperties) names.add(name);

    const holder = place && { holders: holdersInside(place, nameOf(schema)), holderSeed: this.random.below(2 ** 31) };
    const object: JsonObject = {};
    for (const name of new Set([...Object.keys(properties).filter((each) => names.has(each)), ...names])) {
      const field = getOwn(properties, name) ?? additionalProperties ?? true;
      if (!this.reader.omits(field)) setOwn(object, name, this.of(field, above, holder && { ...holder, field: name }));
    }
    return object;
  }

  #array(flat: SchemaObject, above: Schema[], place: Place | undefined): unknown[] {
    const { minItems = 0, maxItems = Infinity } = flat as Record<string, number | undefined>;
    const prefix = (flat.prefixItems ?? (flat.contains === undefined ? [] : [flat.contains])) as Schema[];
    // A client reads the first of an answer's results without looking, however large the rest has made it.
    const isResult = this.fillsResults && place !== undefined && above.length <= 3 && !repeats(flat.items, above);
    const rich = (): number => (this.#isRandom ? 1 + this.random.below(3) : 1);
    const usual = flat.items === false ? 0 : this.#isLean(flat.items, above) ? Number(isResult) : rich();
    const items: unknown[] = [];
    const seen = new Set<string>();
    const length = Math.min(Math.max(minItems, prefix.length, usual), maxItems, maxValues);
    for (let tries = 0; items.length < length && tries < length * 20; tries++) {
      const item = this.of(
        prefix[items.length] ?? flat.items ?? true,
        above,
        place && { ...place, field: place.field || "items", holderSeed: this.random.below(2 ** 31) },
        this.#isRandom || (flat.uniqueItems === true && tries > 0),
      );
      if (!flat.uniqueItems || !seen.has(JSON.stringify(item))) items.push(item);
      seen.add(JSON.stringify(item));
    }
    return items;
  }

  /** Whether to leave out what is optional: the value is large or deep enough, or would start to repeat itself. */
  #isLean(schema: Schema | undefined, above: Schema[]): boolean {
    const { depth, values } = this.#richness;
    return this.style === "minimal" || repeats(schema, above) || above.length > depth || this.#count > values;
  }
}

function repeats(schema: Schema | undefined, above: Schema[]): boolean {
  const refOf = (each: Schema | undefined): unknown => (typeof each === "object" ? (each.$ref ?? each) : undefined);
  return refOf(schema) !== undefined && above.some((each) => refOf(each) === refOf(schema));
}

function suggestionsIn(flat: SchemaObject): unknown[] {
  return [flat.example, ...[flat.examples ?? []].flat(), flat.default];
}

function nameOf(schema: Schema): string | undefined {
  if (typeof schema !== "object") return undefined;
  return schema.$ref === undefined ? schema.allOf?.map(nameOf).find(Boolean) : refName(schema.$ref);
}
