import { preview } from "../../../runtime/base/json.js";
import { canonicalText } from "../../../runtime/validation/equality.js";
import { coerce } from "../../../runtime/wire/coerce.js";
import { byAge, type Check, type Finding } from "./finding.js";
import { numbersOf, reachOf } from "./number-rules.js";
import { allTypes, covers, type Shape, typeOf } from "./shape.js";
import { textsOf } from "./text-rules.js";

const mostListed = 8;
const mostCounted = 200;

/** All the values of a shape of one type, where they are few. */
export function fewValuesOf(shape: Shape, countsIntegers: boolean): unknown[] | undefined {
  const [type] = shape.types;
  if (shape.values) return shape.values;
  if (type === "null") return [null];
  if (type === "boolean") return [true, false];
  if (type !== "integer" || !countsIntegers) return undefined;
  const [least, most] = [reachOf(shape, -1), reachOf(shape, 1)];
  return most - least < mostCounted ? Array.from({ length: most - least + 1 }, (_, index) => least + index) : undefined;
}

/** Whether a shape takes a value. It spares the validator where an alternative plainly does. */
export function takes(shape: Shape, value: unknown, isText: boolean): boolean {
  const isPlain = (each: Shape): boolean => each.types.includes("null") && !each.values && each.conditions.length === 0;
  if (value === null && (isText || shape.alternatives?.some(isPlain))) return true;
  if (shape.accepts(value)) return true;
  if (!isText || typeof value === "object") return false;
  const text = typeof value === "string" ? value : canonicalText(value);
  const readings = [text, coerce(text, ["number", "boolean"])];
  return readings.some((reading) => shape.accepts(reading) || shape.accepts([reading]));
}

export function typesIn(shape: Shape): string[] {
  const types = new Set((shape.alternatives ?? [shape]).flatMap((each) => each.types));
  return [...allTypes.toSpliced(2, 0, "integer")].filter(
    (type) => types.has(type) && !(type === "integer" && types.has("number")),
  );
}

/** `lost` are the shapes of one type each whose values `to` has no type for. */
export function typeChange(check: Check, lost: Shape[]): Finding {
  const types = byAge(check, typesIn);
  const words = byAge(check, (shape) =>
    typesIn(shape).length === allTypes.length ? "any" : typesIn(shape).join(" or ") || "nothing",
  );
  const isAboutNull =
    types.old.filter((type) => type !== "null").join() === types.new.filter((type) => type !== "null").join();
  const ofNull = types.new.includes("null") ? "may now be null" : "may no longer be null";
  return {
    kind: "break",
    rule: `type ${words.new}`,
    text: isAboutNull ? ofNull : `changed type from ${words.old} to ${words.new}`,
    causes: [["type"]],
    *candidates() {
      for (const shape of lost)
        yield* shape.values ?? (shape.types.includes("number") ? numbersOf(shape) : shape.samples());
    },
    shows: (value) => !covers(typesIn(check.to), typeOf(value)),
  };
}

export function valuesChange({ from }: Check, values: unknown[]): Finding {
  const isRemoved = from.shapes.age === "old";
  return {
    kind: "break",
    rule: `${isRemoved ? "refuses" : "allows"} ${keyOf(values)}`,
    text: `${isRemoved ? "no longer allows" : "now allows"} ${listed(values)}`,
    causes: [["enum"], ["const"]],
    candidates: () => values,
  };
}

/** Where `to` lists its values, and `open` does not. */
export function enumChange({ to }: Check, open: Shape): Finding {
  const values = (to.alternatives ?? []).flatMap((each) => each.values ?? []);
  const isAdded = to.shapes.age === "new";
  return {
    kind: "break",
    rule: isAdded ? `enum ${keyOf(values)}` : "enum none",
    text: `${isAdded ? "is now" : "is no longer"} limited to ${listed(values)}`,
    causes: [["enum"], ["const"]],
    *candidates() {
      if (open.types.includes("string")) yield* textsOf(open);
      else if (!covers(open.types, "integer")) yield* open.samples();
      else
        yield* [...numbersOf(open), Math.max(...values.map(Number).filter(Number.isFinite)) + 1].filter(
          (each) => each !== -Infinity,
        );
    },
  };
}

/** `x-extensible-enum` tells clients to expect new values, so only one that a server no longer takes is a risk. */
export function extensibleEnumChange({ from, to }: Check): Finding | undefined {
  const [given, wanted] = [from, to].map((shape) => shape.all("x-extensible-enum").find(Array.isArray));
  if (!given || !wanted) return undefined;
  const known = new Set(wanted.map((value) => canonicalText(value)));
  const lost = given.filter((value) => !known.has(canonicalText(value)));
  if (lost.length === 0) return undefined;
  const isRemoved = from.shapes.age === "old";
  return {
    kind: isRemoved && from.shapes.reader.side === "request" ? "risk" : "note",
    rule: `x-extensible-enum ${isRemoved ? "without" : "with"} ${keyOf(lost)}`,
    text: `${isRemoved ? "no longer" : "now"} lists ${listed(lost)} in x-extensible-enum`,
    causes: [["x-extensible-enum"]],
  };
}

function keyOf(values: unknown[]): string {
  return [...new Set(values.map((value) => canonicalText(value)))].sort().join();
}

function listed(values: unknown[]): string {
  const shown = [...new Set(values.map(preview))];
  const hidden = shown.splice(mostListed).length;
  return shown.join(", ") + (hidden > 0 ? ` and ${hidden} more` : "");
}
