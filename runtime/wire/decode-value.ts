import { getOwn, type JsonObject, mapValues, setOwn } from "../base/json.js";
import { mediaKindOf } from "../contract/media.js";
import type { NamedSchemas, Schema, SchemaObject } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import type { Direction } from "../validation/check.js";
import { compileStoredPattern } from "../validation/pattern.js";
import { Validator } from "../validation/validator.js";
import { decodeCharset } from "./charset.js";
import { coerce, parseJsonOrKeep } from "./coerce.js";

/** A part of a multipart body, or a form's field that has a media type. */
export class Part {
  constructor(
    readonly bytes: Buffer,
    readonly type: string,
    readonly filename?: string,
  ) {}
}

/** What the wire gives before a schema has had its say. A list is a repeated name, or the items between delimiters. */
export type Raw = string | Part | Raw[] | Map<string, Raw>;

const maxNesting = 10;
/** Past this, a union takes its first branch. Unions inside unions could otherwise multiply the work. */
const maxTrials = 100_000;

/** Gathers name and value pairs. A repeated name makes a list, and `a[b]` a nested object, unless it is a known name. */
export function gather(
  pairs: Iterable<[string, Raw]>,
  isKnown: (name: string) => boolean = () => false,
  depth = 0,
): Map<string, Raw> {
  const groups = new Map<string, [inner: string, value: Raw][]>();
  for (const [key, value] of pairs) {
    const isLiteral = !key.endsWith("]") || depth >= maxNesting || isKnown(key);
    const [, name = key, first = "", rest = ""] = isLiteral ? [] : (/^([^[]+)\[([^[\]]*)\](.*)$/s.exec(key) ?? []);
    const group = groups.get(name) ?? [];
    // `a[][b]` starts a list of objects.
    group.push([first === "" && rest !== "" ? `0${rest}` : first + rest, value]);
    groups.set(name, group);
  }
  return new Map(
    Array.from(groups, ([name, group]): [string, Raw] => {
      if (group.some(([inner]) => inner !== "")) return [name, gather(group, undefined, depth + 1)];
      return [name, group.length === 1 ? (group[0]?.[1] ?? "") : group.map(([, value]) => value)];
    }),
  );
}

/** Gives text the types that its schema wants. What does not fit is left as near as it comes, for validation to refuse. */
export class ValueDecoder {
  #trials = 0;

  constructor(
    private readonly schemas: NamedSchemas,
    private readonly direction: Direction,
  ) {}

  /** The first reading that the schema accepts, or else the first. A reading may be undefined. */
  best(readings: unknown[], schema: Schema): unknown {
    const given = readings.filter((reading) => reading !== undefined);
    return (given.length > 1 ? given.filter((reading) => this.accepts(schema, reading)) : []).concat(given)[0];
  }

  accepts(schema: Schema, value: unknown): boolean {
    return !Validator.for(this.schemas, this.direction).check(schema, withFilesAsNames(value));
  }

  decode(raw: Raw, schema: Schema, unions = 0): unknown {
    const { flat, types, branches } = factsOf(schema, this.schemas);
    if (branches.length > 0 && unions < 4) {
      const tried = (this.#trials += branches.length) < maxTrials ? branches : branches.slice(0, 1);
      const readings = tried.map((branch) => this.decode(raw, branch, unions + 1));
      // Text that is valid as a list, or as it stands, stays so whatever the order of the branches.
      const rank = (reading: unknown): number => (Array.isArray(reading) ? 0 : reading === raw ? 1 : 2);
      const fitting = readings.filter((reading) => this.accepts(schema, reading));
      return fitting.length > 0
        ? fitting.sort((a, b) => rank(a) - rank(b))[0]
        : (readings.find((each) => each !== raw) ?? readings[0]);
    }
    const isList = types.includes("array") || (types.length === 0 && flat.items !== undefined);
    if (raw instanceof Map) {
      // `a[0]` is a member with a number for a name.
      const isNumbered = [...raw.keys()].every((key) => /^\d*$/.test(key));
      return isList && isNumbered
        ? this.#list(
            [...raw].sort(([a], [b]) => +a - +b).map(([, item]) => item),
            flat,
          )
        : this.#object(raw, flat);
    }
    if (Array.isArray(raw)) return this.#list(raw, isList ? flat : {});
    const plain = raw instanceof Part ? this.#partReadings(raw, flat, types) : readingsOf(raw, types);
    if (!isList) return this.best(plain, schema);
    // One value is a list of one, unless it is the whole list as JSON.
    const isJson = raw instanceof Part && mediaKindOf(raw.type) === "json";
    const whole = plain.filter((reading) => isJson && Array.isArray(reading));
    return this.best([...whole, this.#list([raw], flat), ...plain], schema);
  }

  #list(items: Raw[], { items: schema = true, prefixItems }: SchemaObject): unknown[] {
    const first = Array.isArray(prefixItems) ? (prefixItems as Schema[]) : [];
    return items.map((item, index) => {
      const own = first[index] ?? schema;
      const value = this.decode(item, own);
      // A list inside a list has no name to repeat, so it comes as JSON.
      const inner = Array.isArray(value) && typeof item === "string" ? parseJsonOrKeep(item) : undefined;
      return Array.isArray(inner) ? inner : value;
    });
  }

  #object(members: Map<string, Raw>, flat: SchemaObject): JsonObject {
    const { properties = {}, required, additionalProperties = true } = flat;
    const patterns = Object.entries((flat.patternProperties ?? {}) as Record<string, Schema>);
    const object: JsonObject = {};
    for (const [name, raw] of members) {
      const schema =
        getOwn(properties, name) ??
        patterns.find(([pattern]) => compileStoredPattern(pattern).test(name))?.[1] ??
        additionalProperties;
      setOwn(object, name, this.member(raw, schema, required?.includes(name)));
    }
    return object;
  }

  /** A required list or object that is empty comes as an empty text. */
  member(raw: Raw, schema: Schema, isRequired = false): unknown {
    const value = this.decode(raw, schema);
    if (!isRequired || (raw instanceof Part ? raw.bytes.length > 0 || raw.filename !== undefined : raw !== ""))
      return value;
    const { types } = factsOf(schema, this.schemas);
    return types.includes("string")
      ? value
      : this.best([types.includes("array") ? [] : undefined, types.includes("object") ? {} : undefined, value], schema);
  }

  /** The schema says whether a part is a file. Its file name counts only where the schema leaves room for one. */
  #partReadings(
    { bytes, type, filename }: Part,
    { format, properties }: SchemaObject,
    types: readonly string[],
  ): unknown[] {
    const isSilent = types.length === 0 && !properties;
    // `FormData` calls a Blob "blob". Any other name is that of an upload, even where the schema says only "string".
    const isUpload = filename !== undefined && (isSilent || (filename !== "blob" && types.join() === "string"));
    const isFile = format === "binary" || isUpload;
    const text = isFile
      ? undefined
      : (decodeCharset(bytes, type) ?? (filename === undefined ? bytes.toString("latin1") : undefined));
    if (text === undefined) return [new File([new Uint8Array(bytes)], filename ?? "blob", { type })];
    const parsed = mediaKindOf(type) === "json" ? parseJsonOrKeep(text) : text;
    if (parsed === text) return readingsOf(text, properties ? [...types, "object"] : types);
    // Plain JSON of the wrong shape should be refused for what is wrong with it.
    return types.includes("string") || types.includes("array") ? [parsed, text] : [parsed];
  }
}

/** One for each of the types that the text could be, itself first if it may be a string. */
function readingsOf(text: string, types: readonly string[]): unknown[] {
  if (types.length < 2) return [coerce(text, types[0] === "array" ? ["object"] : types)];
  const converted = types
    .map((type) => coerce(text, [type === "array" ? "object" : type]))
    .filter((each) => each !== text);
  return types.includes("string") ? [text, ...converted] : [...converted, text];
}

/** A schema describes a file as a string. */
export function withFilesAsNames(value: unknown, depth = 0): unknown {
  if (value instanceof Blob) return value instanceof File ? value.name : "blob";
  if (typeof value !== "object" || value === null || depth > maxNesting) return value;
  const change = (member: unknown): unknown => withFilesAsNames(member, depth + 1);
  return Array.isArray(value) ? value.map(change) : mapValues(value as JsonObject, change);
}
