import { isAddress, listOf, plus, resized } from "../../../../common/sample/near-values.js";
import { sample } from "../../../../common/sample/sample.js";
import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { isNumeric } from "../../../../runtime/base/exact-json.js";
import { filterKeys, isObject, type JsonObject } from "../../../../runtime/base/json.js";
import { jsonTypeOf, type Schema, type SchemaObject, typesOf } from "../../../../runtime/contract/schema.js";
import type { Change } from "./change.js";
import type { Field } from "./fields.js";
import { type Habit, habits } from "./rules.js";

type Make = Change["make"];

/** A value worth trying. Only the validator says on which side of the schema it falls. */
export interface Edge {
  make: Make;
  /** Goes after the field's name. The value itself by default. */
  what?: string;
  /** For a value at a declared limit: its neighbour on the inside. */
  inside?: Make;
  /** Why a sound server may accept it, although it is invalid. */
  habit?: Habit;
}

const unknownField = "livespecUnknown";
/** Letters of two, three and four bytes, which no normal form or lower case changes. */
export const unicode = "ß漢😀";
const longest = { parameter: 1000, body: 70_000, list: 200 };
const checkedFormats = /^(date|date-time|time|duration|uuid|email|uri|url|hostname|ipv4|ipv6|byte)$/;
const integerBits: Record<string, bigint> = { int32: 31n, int64: 63n };

const fixed = (value: unknown): Edge => ({ make: () => value });

/** The likeliest to find a fault come first, since a request with many fields does not get them all. */
export function edgesOf(field: Field, reader: SchemaReader): Edge[] {
  const flat = reader.flat(field.schema);
  const declared = typesOf(field.schema, reader.schemas);
  const types = declared.length > 0 ? declared : [jsonTypeOf(field.usual)];
  const wrongType = fixed(types.includes("string") || types.includes("array") ? { not: "this" } : "not-this");
  const general = field.keys.length > 1 ? [wrongType, fixed(null)] : [];
  if (reader.branches(field.schema).length > 0) return general;
  const choices = "const" in flat ? [flat.const] : flat.enum;
  if (choices) {
    const numbers = choices.filter((each) => typeof each === "number");
    return [fixed(numbers.length > 0 ? Math.max(...numbers) + 1 : "not-this"), ...general, ...choices.map(fixed)];
  }
  return [
    ...(types.includes("string") && declared.length > 0 ? textEdges(field, reader) : []),
    ...(types.includes("integer") || types.includes("number") ? numberEdges(flat, !types.includes("number")) : []),
    ...(types.includes("boolean") ? [fixed(true), fixed(false)] : []),
    ...(types.includes("array") ? listEdges(field.schema, reader) : []),
    ...(types.includes("object") ? objectEdges(field.schema, reader) : []),
    ...general,
  ];
}

/** Both sides of the least and the greatest size. */
function sizeEdges(least: unknown, most: unknown, cap: number, unit: string, ofSize: (size: number) => Make): Edge[] {
  const limits = [[most, 1] as const, [least, -1] as const];
  return limits.flatMap(([limit, outwards]) => {
    if (typeof limit !== "number" || limit > cap) return [];
    const sized = (size: number): Edge[] => (size < 0 ? [] : [{ make: ofSize(size), what: `of ${size} ${unit}` }]);
    const inside = sized(limit - outwards)[0]?.make;
    return [...sized(limit + outwards), ...sized(limit).map((edge) => ({ ...edge, inside }))];
  });
}

function textEdges({ schema, keys, usual }: Field, reader: SchemaReader): Edge[] {
  const { minLength, maxLength, pattern, format = "" } = reader.flat(schema);
  const cap = keys[0] === "body" ? longest.body : longest.parameter;
  const [least, most] = [Number(minLength ?? 0), Number(maxLength ?? Infinity)];
  const ofLength =
    (end: string) =>
    (length: number): Make =>
    (present) =>
      resized(asText(present), length, end, (text) => reader.accepts(schema, text), [least, most]);
  const endingIn =
    (end: string): Make =>
    (present) =>
      ofLength(end)(Math.max(least, Math.min(most, Array.from(asText(present) + end).length)))(present);
  const malformed = checkedFormats.test(format) ? [fixed("not this!")] : [];
  if (isAddress(usual)) {
    const hasPath = /:\/\/[^/]*\//.test(String(usual));
    return [...sizeEdges(undefined, hasPath ? maxLength : undefined, cap, "characters", ofLength("")), ...malformed];
  }
  const isFree = pattern === undefined && !checkedFormats.test(format);
  return [
    ...sizeEdges(minLength, maxLength, cap, "characters", ofLength("")),
    ...(pattern === undefined ? [] : [{ make: endingIn("~ !") }, fixed("!")]),
    ...malformed,
    ...(format === "date" ? [fixed("2024-02-29"), fixed("2026-13-45")] : []),
    ...(format === "date-time" ? [fixed("2028-02-29T23:59:59.999+05:30"), fixed("2026-13-45T25:61:00Z")] : []),
    // A header cannot carry them.
    ...(isFree && keys[0] !== "headers"
      ? [
          { make: endingIn(unicode) },
          ...sizeEdges(least > 1 ? least : undefined, maxLength, cap, "characters, one an emoji", ofLength("😀")),
        ]
      : []),
    fixed(""),
  ];
}

function asText(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function numberEdges(flat: SchemaObject, isInteger: boolean): Edge[] {
  const { multipleOf, format = "" } = flat;
  const step = typeof multipleOf === "number" ? multipleOf : isInteger ? 1 : 0.01;
  const bits = isInteger ? integerBits[format] : undefined;
  const side = (closed: unknown, open: unknown, outwards: 1 | -1): Edge[] => {
    const limit = [open, closed].find(isNumeric);
    if (limit === undefined) {
      if (bits === undefined) return isInteger ? [fixed(outwards > 0 ? 2 ** 31 : -1)] : [fixed(1.5 * outwards)];
      const end = outwards > 0 ? 2n ** bits - 1n : -(2n ** bits);
      return [fixed(plus(end, 0)), { ...fixed(plus(end, outwards)), habit: habits.wideInteger }];
    }
    // JSON has rounded such a limit, so its neighbours are not known.
    if (typeof limit === "number" && Math.abs(limit) > Number.MAX_SAFE_INTEGER) return [];
    const isOnGrid = typeof limit === "bigint" || (multipleOf === undefined && !isInteger);
    const steps = Number((Number(limit) / step).toPrecision(15));
    const nearest =
      isOnGrid || Number.isInteger(steps) ? limit : plus(0, Math.floor(steps * outwards) * outwards * step);
    const last = limit === open && nearest === limit ? plus(limit, -outwards * step) : nearest;
    // With no step of its own, a number has no last value before an open limit.
    const isLast = limit !== open || !isOnGrid;
    const inside = isLast ? () => plus(last, -outwards * step) : undefined;
    return [fixed(plus(last, outwards * step)), { ...fixed(last), inside }];
  };
  const offBy = (amount: number): Edge => ({ make: (present) => plus(isNumeric(present) ? present : 0, amount) });
  return [
    ...side(flat.maximum, flat.exclusiveMaximum, 1),
    ...side(flat.minimum, flat.exclusiveMinimum, -1),
    ...(multipleOf === undefined ? [] : [offBy(isInteger ? 1 : step / 2), offBy(step)]),
    // The first integer that a double cannot hold.
    ...(bits === 63n ? [fixed(2n ** 53n + 1n)] : []),
    ...(isInteger ? [offBy(0.5)] : []),
    fixed(0),
  ];
}

function listEdges(schema: Schema, reader: SchemaReader): Edge[] {
  const { minItems, maxItems, uniqueItems } = reader.flat(schema);
  const ofSize = (size: number) => (present: unknown) => listOf(size, present, schema, reader);
  const withRepeat: Make = (present) => {
    const list = ofSize(Math.max(Number(minItems ?? 0), 2) - 1)(present);
    return [...list, list[0]];
  };
  return [
    ...sizeEdges(minItems, maxItems, longest.list, "items", ofSize),
    ...(uniqueItems === true ? [{ make: withRepeat, what: "with an item twice" }] : []),
    fixed([]),
  ];
}

function objectEdges(schema: Schema, reader: SchemaReader): Edge[] {
  const { required = [], minProperties, maxProperties, additionalProperties = true } = reader.flat(schema);
  const fieldsIn = (present: unknown): JsonObject => (isObject(present) ? present : {});
  const extra = (): unknown =>
    typeof additionalProperties === "object" ? sample(additionalProperties, reader, "examples", "") : "x";
  const ofSize = (size: number) => (present: unknown) => {
    const own = Object.entries(fieldsIn(present)).sort(
      ([a], [b]) => Number(required.includes(b)) - Number(required.includes(a)),
    );
    return Object.fromEntries(Array.from({ length: size }, (_, index) => own[index] ?? [`key${index}`, extra()]));
  };
  const withUnknown =
    (value: () => unknown): Make =>
    (present) => ({ ...fieldsIn(present), [unknownField]: value() });
  const isOpen = additionalProperties === true && reader.flat(schema).unevaluatedProperties !== false;
  return [
    {
      make: (present) => filterKeys(fieldsIn(present), (name) => required.includes(name)),
      what: "of only the required fields",
    },
    ...sizeEdges(minProperties, maxProperties, longest.list, "fields", ofSize),
    ...(isOpen ? [] : [{ make: withUnknown(extra), what: `with a field ${unknownField}` }]),
    ...(typeof additionalProperties === "object"
      ? [{ make: withUnknown(() => [{ not: "this" }]), what: "with a value of the wrong type" }]
      : []),
  ];
}
