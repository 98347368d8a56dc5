import { sample, type Style } from "../../../common/sample/sample.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import { filterKeys, getOwn } from "../../../runtime/base/json.js";
import { jsonTypeOf, type NamedSchemas, type Schema, type SchemaObject } from "../../../runtime/contract/schema.js";
import { canonicalText } from "../../../runtime/validation/equality.js";
import { compileStoredPattern } from "../../../runtime/validation/pattern.js";
import type { Age } from "../change.js";
import { diffLimits } from "../diff-limits.js";
import { nothing, partsIn } from "./parts.js";

export const allTypes = ["string", "number", "boolean", "object", "array", "null"];
const styles: Style[] = ["minimal", "examples", "random", "random", "random", "random"];
export const sampleCount = styles.length;

/** The shapes of one version, for one side of an exchange. The same parts always give the same shape. */
export class Shapes {
  readonly reader: SchemaReader;
  readonly #known = new Map<string, Shape>();
  readonly #ids = new Map<SchemaObject, number>();
  readonly #ofType = new Map<string, SchemaObject>();

  constructor(
    readonly age: Age,
    readonly schemas: NamedSchemas,
    side: "request" | "response",
  ) {
    this.reader = new SchemaReader(schemas, side);
  }

  of(schemas: (Schema | undefined)[], parts: readonly SchemaObject[] = []): Shape {
    const all = [...new Set([...parts, ...schemas.flatMap(partsIn(this.schemas))])];
    const key = all.map((part) => remembered(this.#ids, part, () => this.#ids.size)).join();
    return remembered(this.#known, key, () => new Shape(this, all));
  }

  ofType(type: string): SchemaObject {
    return remembered(this.#ofType, type, () => ({ type }));
  }
}

/** The values that all of some parts allow. Its facts leave unions and conditions aside. */
export class Shape {
  readonly #memory = new Map<string, unknown>();

  constructor(
    readonly shapes: Shapes,
    readonly parts: readonly SchemaObject[],
  ) {}

  and(...schemas: (Schema | undefined)[]): Shape {
    return this.shapes.of(schemas, this.parts);
  }

  without(parts: readonly SchemaObject[]): Shape {
    return this.shapes.of(
      [],
      this.parts.filter((part) => !parts.includes(part)),
    );
  }

  as(type: string): Shape {
    const isSo = this.types.length === 1 && covers([type], this.types[0] ?? "") && this.all("type").length > 0;
    return isSo ? this : this.and(this.shapes.ofType(type));
  }

  /** What each part that has a keyword gives for it. */
  all<T = unknown>(keyword: string): T[] {
    return this.parts.filter((part) => part[keyword] !== undefined).map((part) => part[keyword] as T);
  }

  /** The tightest of a limit such as `minLength`. */
  limit(keyword: `${"min" | "max"}${string}`): number {
    const limits = this.all<number>(keyword);
    return keyword.startsWith("min") ? Math.max(0, ...limits) : Math.min(...limits);
  }

  get unions(): SchemaObject[] {
    return this.parts.filter((part) => part.oneOf ?? part.anyOf);
  }

  get conditions(): SchemaObject[] {
    return this.parts.filter((part) => "if" in part || ("not" in part && part !== nothing));
  }

  /** One shape for each way to choose among the branches of its unions. Undefined when there are too many. */
  get alternatives(): Shape[] | undefined {
    return this.#once("alternatives", () => {
      const found = new Set<Shape>([this]);
      for (const shape of found) {
        if (found.size > diffLimits.alternatives) return undefined;
        const [union] = shape.unions;
        if (!union) continue;
        const rest = shape.without([union]);
        for (const branch of union.oneOf ?? union.anyOf ?? []) found.add(rest.and(branch));
      }
      return [...found].filter((shape) => shape.unions.length === 0 && shape.types.length > 0);
    });
  }

  /** `number` includes `integer`. A schema with `properties` or `items` and no type is taken as its author meant it. */
  get types(): string[] {
    return this.#once("types", () => {
      if (this.parts.includes(nothing)) return [];
      const stated = this.all<string | string[]>("type").map((each) => [each].flat());
      const listed = this.#listed?.map(typeOf);
      if (listed) stated.push(listed);
      if (stated.length === 0 && this.all("properties").length > 0) return ["object"];
      if (stated.length === 0 && this.all("items").length > 0) return ["array"];
      if (this.all<number>("multipleOf").some(Number.isInteger))
        stated.push([...allTypes, "integer"].filter((type) => type !== "number"));
      const types = [...allTypes, "integer"].filter((type) => stated.every((each) => covers(each, type)));
      return types.filter((type) => type !== "integer" || !types.includes("number"));
    });
  }

  /** All that it allows, where `enum` or `const` says. */
  get values(): unknown[] | undefined {
    return this.#once("values", () => this.#listed?.filter((value) => covers(this.types, typeOf(value))));
  }

  get #listed(): unknown[] | undefined {
    const [first, ...others] = [...this.all("const").map((value) => [value]), ...this.all<unknown[]>("enum")];
    const sets = others.map((values) => new Set(values.map((value) => canonicalText(value))));
    return first?.filter((value) => sets.every((set) => set.has(canonicalText(value))));
  }

  /** The fields that it declares, and that have a place on this side. */
  get fields(): Set<string> {
    return this.#once("fields", () => {
      const names = this.all<NamedSchemas>("properties").flatMap((each) => Object.keys(each));
      return new Set(names.filter((name) => !this.field(name).isOmitted && this.field(name).types.length > 0));
    });
  }

  get required(): Set<string> {
    return this.#once("required", () => {
      const names = this.all<string[]>("required").flat();
      return new Set(names.filter((name) => !this.field(name).isOmitted));
    });
  }

  /** Whether it has no object, since it demands a field that can have no value. */
  get isContradictory(): boolean {
    return [...this.required].some((name) => this.field(name).types.length === 0);
  }

  get isOmitted(): boolean {
    return this.all(this.shapes.reader.side === "request" ? "readOnly" : "writeOnly").includes(true);
  }

  field(name: string): Shape {
    return this.#once(`field ${name}`, () => {
      const schemas = this.parts.flatMap<Schema>((part) => {
        const matching = Object.entries((part.patternProperties ?? {}) as NamedSchemas)
          .filter(([pattern]) => compileStoredPattern(pattern).test(name))
          .map(([, schema]) => schema);
        const declared = getOwn(part.properties ?? {}, name);
        const own = declared === undefined ? matching : [declared, ...matching];
        return own.length > 0 ? own : (part.additionalProperties ?? []);
      });
      return this.shapes.of(schemas.length > 0 ? schemas : this.all<Schema>("unevaluatedProperties"));
    });
  }

  get prefixLength(): number {
    return Math.max(0, ...this.all<Schema[]>("prefixItems").map(({ length }) => length));
  }

  item(index: number): Shape {
    const schemas = this.parts.flatMap<Schema>(
      (part) => (part.prefixItems as Schema[] | undefined)?.[index] ?? part.items ?? [],
    );
    return this.shapes.of(schemas.length > 0 ? schemas : this.all<Schema>("unevaluatedItems"));
  }

  /** For the validator and the sampler. The sampler reads one value of a keyword, so the tightest goes on top. */
  get schema(): SchemaObject {
    return this.#once("schema", () => {
      const schema: SchemaObject = {};
      const allOf = this.parts.map((part) =>
        filterKeys(
          part,
          (keyword, value) => !(keyword.startsWith("unevaluated") && (schema[keyword] = value) !== undefined),
        ),
      );
      if (allOf.length > 0) schema.allOf = allOf;
      if (this.all("type").length > 1 && this.types.length > 0) schema.type = this.types;
      if (this.values?.length && allOf.length > 1) schema.enum = this.values;
      for (const keyword of ["minLength", "maxLength", "minItems", "maxItems"] as const)
        if (this.all(keyword).length > 1) schema[keyword] = this.limit(keyword);
      return schema;
    });
  }

  accepts(value: unknown): boolean {
    return this.shapes.reader.accepts(this.schema, value);
  }

  /** The sampler's best try. The first is the smallest. */
  sample(variant: number): unknown {
    return this.#once(`sample ${variant}`, () =>
      sample(this.schema, this.shapes.reader, styles[variant] ?? "random", String(variant)),
    );
  }

  /** Samples of each alternative and type, the small ones first. */
  *samples(): Generator {
    const kinds = (this.alternatives ?? [this]).flatMap((shape) => shape.types.map((type) => shape.as(type)));
    for (let variant = 0; variant < sampleCount; variant++) for (const kind of kinds) yield kind.sample(variant);
  }

  #once<T>(key: string, compute: () => T): T {
    return remembered(this.#memory, key, compute) as T;
  }
}

export function typeOf(value: unknown): string {
  return Number.isInteger(value) || typeof value === "bigint" ? "integer" : jsonTypeOf(value);
}

export function covers(types: readonly string[], type: string): boolean {
  return types.includes(type) || (type === "integer" && types.includes("number"));
}

export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!memory.has(key)) memory.set(key, compute());
  return memory.get(key) as Value;
}
