import { sampleText } from "../../../common/sample/scalars.js";
import { SeededRandom } from "../../../common/sample/seeded-random.js";
import { filterKeys, isObject, type JsonObject } from "../../../runtime/base/json.js";
import type { NamedSchemas, Schema } from "../../../runtime/contract/schema.js";
import { compileStoredPattern } from "../../../runtime/validation/pattern.js";
import { diffLimits } from "../diff-limits.js";
import { byAge, type Check, compareSizes, type Finding, keywordChange } from "./finding.js";
import { defaultChange } from "./default-change.js";
import { pathOfField } from "./labels.js";
import { sampleCount, type Shape } from "./shape.js";

export function compareObjects(check: Check): void {
  const { from, to } = check;
  if (from.isContradictory) return;
  const names = new Set([...from.fields, ...to.fields, ...to.required, ...forbiddenIn(to)]);
  for (const name of names) compareField(check, name);
  compareOtherFields(check, names);
  const isKept = (end: string): boolean =>
    end === "min"
      ? from.required.size >= to.limit("minProperties")
      : isClosed(from) && from.fields.size <= to.limit("maxProperties");
  compareSizes(check, "Properties", diffLimits.members, (size) => [objectOfSize(from, size)], isKept);

  const namesOf = (shape: Shape): Shape => shape.shapes.of(shape.all<Schema>("propertyNames")).as("string");
  if (to.all("propertyNames").length === 0) return;
  const given = isClosed(from) ? namesOf(from).and({ enum: [...from.fields] }) : namesOf(from);
  check.descend(given, namesOf(to), {
    path: "(names)",
    embed: (name, variant) => withField(from, String(name), from.field(String(name)).sample(variant), variant),
  });
}

/**
 * An open object allows any value in a field that it does not declare, but nobody sends or reads such a field. So
 * declaring one breaks nothing, and no longer declaring one may.
 */
function compareField(check: Check, name: string): void {
  const { from, to } = check;
  const [given, wanted] = [from.field(name), to.field(name)];
  const [isGiven, isWanted] = [from.fields.has(name), to.fields.has(name)];
  const change = { ...presenceChange(check, name), field: name };
  const lossOrGain = change.rule === "removed" ? "risk" : "note";

  if (to.required.has(name) && !from.required.has(name)) {
    const candidates = (): Iterable<unknown> =>
      variants((variant) => filterKeys(objectOf(from, variant), (key) => key !== name));
    check.report({ kind: "break", ...change, candidates });
  } else if (wanted.types.length === 0 && given.types.length > 0 && !given.isOmitted) {
    const candidates = (): Iterable<unknown> =>
      variants((variant) => withField(from, name, valueOf(given, variant), variant));
    const reason = change.rule === "added" ? ", and the old version allows no other fields" : "";
    check.report({ kind: "break", ...change, text: change.text + reason, candidates });
    return;
  } else if (isGiven !== isWanted) {
    const isStillRead = isGiven && wanted.parts.length > 0 && !wanted.isOmitted;
    check.report({ kind: isStillRead ? "note" : lossOrGain, ...change });
  }
  if (given.isOmitted || wanted.isOmitted || (!isGiven && given.parts.length === 0)) return;
  const ofDefault = from.shapes.reader.side === "request" && !from.required.has(name) && defaultChange(given, wanted);
  if (ofDefault)
    check.report({ ...ofDefault, field: name, causes: [["properties", name, "default"], ...change.causes] });
  check.descend(given, wanted, {
    path: pathOfField(name),
    embed: (value, variant) => withField(from, name, value, variant),
  });
}

function presenceChange(check: Check, name: string): Pick<Finding, "rule" | "text" | "causes"> {
  const causes = [["properties", name], ["required"]];
  const isDeclared = byAge(check, (shape) => shape.fields.has(name));
  const isRequired = byAge(check, (shape) => shape.required.has(name));
  const field = byAge(check, (shape) => shape.field(name));
  const mark = check.from.shapes.reader.side === "request" ? "readOnly" : "writeOnly";
  if (field.new.isOmitted) return { rule: "removed", text: `is now ${mark}`, causes };
  if (isDeclared.old && !isDeclared.new) return { rule: "removed", text: "was removed", causes };
  if (isRequired.new && !isRequired.old)
    return {
      rule: "required",
      text: isDeclared.new && !isDeclared.old && !field.old.isOmitted ? "is new and required" : "is now required",
      causes,
    };
  if (isRequired.old && !isRequired.new) return { rule: "optional", text: "is no longer required", causes };
  if (field.new.types.length === 0) return { rule: "forbidden", text: "is no longer allowed", causes };
  return { rule: "added", text: field.old.isOmitted ? `is no longer ${mark}` : "was added", causes };
}

/** One made-up name stands for those that match each pattern, and one for all the rest. */
function compareOtherFields(check: Check, declared: Set<string>): void {
  const { from, to } = check;
  const patterns = [...new Set([from, to].flatMap(patternsOf))];
  const isFree = (name: string): boolean => !declared.has(name) && !from.field(name).isOmitted;
  const matchesNone = (name: string): boolean => !patterns.some((each) => compileStoredPattern(each).test(name));
  const allowed =
    from.all<Schema>("propertyNames").length > 0
      ? [...from.shapes.of(from.all<Schema>("propertyNames")).as("string").samples()]
      : [];
  const others = [...allowed.map(String), "other", "Other", "0", "_", "other field"].find(
    (name) => isFree(name) && matchesNone(name),
  );
  const standIns = patterns.map((pattern) => {
    const names = [0, 1, 2].map((seed) => sampleText({ pattern }, new SeededRandom(String(seed)), true));
    return { path: `.*(${pattern})`, name: names.find(isFree) };
  });
  for (const { path, name } of [...standIns, { path: ".*", name: others }]) {
    if (name === undefined || from.field(name).types.length === 0) continue;
    const embed = (value: unknown, variant: number): unknown => withField(from, name, value, variant);
    if (path !== ".*" || to.field(name).types.length > 0)
      check.descend(from.field(name), to.field(name), { path, embed });
    else {
      const values = byAge(check, (shape) => (shape === to ? "false" : undefined));
      check.report({
        kind: "break",
        rule: keywordChange("additionalProperties", values).rule,
        text: values.new ? "no longer allows other fields" : "now allows other fields",
        causes: [["additionalProperties"], ["unevaluatedProperties"]],
        candidates: () => variants((variant) => embed(valueOf(from.field(name), variant), variant)),
      });
    }
  }
}

function patternsOf(shape: Shape): string[] {
  return shape.all<NamedSchemas>("patternProperties").flatMap((each) => Object.keys(each));
}

function forbiddenIn(shape: Shape): string[] {
  const declared = shape.all<NamedSchemas>("properties").flatMap((each) => Object.entries(each));
  return declared.filter(([, schema]) => schema === false).map(([name]) => name);
}

function isClosed(shape: Shape): boolean {
  return patternsOf(shape).length === 0 && shape.field("\0").types.length === 0;
}

function* variants(make: (variant: number) => unknown): Generator {
  for (let variant = 0; variant < sampleCount; variant++) yield make(variant);
}

/** Null shows less than a value does. */
function valueOf(shape: Shape, variant: number): unknown {
  return shape.as(shape.alternatives?.[0]?.types[0] ?? "null").sample(variant);
}

function objectOf(shape: Shape, variant: number): JsonObject {
  const value = shape.sample(variant);
  return isObject(value) ? value : {};
}

/** The field comes first, since a report cuts a long witness short. */
function withField(shape: Shape, name: string, value: unknown, variant: number): JsonObject {
  return { [name]: value, ...filterKeys(objectOf(shape, variant), (key) => key !== name) };
}

function objectOfSize(shape: Shape, size: number): JsonObject {
  const spare = Array.from({ length: size }, (_, index) => `key${index + 1}`);
  const names = [...new Set([...shape.required, ...shape.fields, ...spare])].slice(0, size);
  return Object.fromEntries(names.map((name) => [name, shape.field(name).sample(0)]));
}
