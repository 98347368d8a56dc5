// Ajv's own tracking goes wrong under `if`, `contains` and unions. This follows JSON Schema 2020-12, section 11.
import { getOwn, isObject, type JsonObject } from "../base/json.js";
import { flatten, type NamedSchemas, refName, type Schema, type SchemaObject } from "../contract/schema.js";
import { type Check, type Checks, failure, type Place, placeOf } from "./check.js";
import { compileStoredPattern, type Matcher } from "./pattern.js";

type Keyword = "unevaluatedProperties" | "unevaluatedItems";

/** One field or item of a value. */
interface Member {
  keyword: Keyword;
  holder: JsonObject;
  key: string;
  place: Place;
}

/** It must run last, since it takes the rest of the schema to have passed. */
export function unevaluatedCheck(keyword: Keyword, schema: SchemaObject, checks: Checks): Check {
  const isForFields = keyword === "unevaluatedProperties";
  const declared = new Set(isForFields ? Object.keys(flatten(schema, checks.schemas).properties ?? {}) : []);
  const rest = schema[keyword] as Schema;
  const checkRest = checks.of(rest);
  return (value, place) => {
    if (rest === true || !(isForFields ? isObject(value) : Array.isArray(value))) return undefined;
    const holder = value as JsonObject;
    for (const key of Object.keys(holder)) {
      if (declared.has(key) || evaluates(schema, { keyword, holder, key, place }, checks)) continue;
      if (rest === false && isForFields)
        return failure(place, keyword, "must NOT have unevaluated properties", { unevaluatedProperty: key });
      if (rest === false) return failure(place, keyword, `must NOT have more than ${key} items`);
      const errors = checkRest(holder[key], placeOf(key, place));
      if (errors) return errors;
    }
    return undefined;
  };
}

/** Whether a schema that the holder passes says anything of the member, its own `unevaluated` keyword aside. */
function evaluates(schema: SchemaObject, member: Member, checks: Checks): boolean {
  const { keyword, holder, place } = member;
  const through = (part: unknown, by = checks): boolean =>
    isObject(part) && (part[keyword] !== undefined || evaluates(by.directed(part), member, by));
  const throughBranch = (branch: Schema): boolean => through(branch) && passes(checks.of(branch), holder, place);

  if (keyword === "unevaluatedProperties" ? coversField(schema, member) : coversItem(schema, member, checks))
    return true;
  if (schema.$ref !== undefined && through(getOwn(checks.schemas, refName(schema.$ref)))) return true;
  if (schema.allOf?.some((part) => through(part))) return true;
  if (schema.anyOf?.some(throughBranch) || schema.oneOf?.some(throughBranch)) return true;
  const dependents = isObject(holder) ? Object.entries((schema.dependentSchemas ?? {}) as NamedSchemas) : [];
  if (dependents.some(([name, part]) => getOwn(holder, name) !== undefined && through(part))) return true;
  if (schema.if === undefined) return false;
  return passes(checks.exact.of(schema.if as Schema), holder, place)
    ? through(schema.if, checks.exact) || through(schema.then)
    : through(schema.else);
}

function coversField(schema: SchemaObject, { key }: Member): boolean {
  if (schema.additionalProperties !== undefined || Object.hasOwn(schema.properties ?? {}, key)) return true;
  return isObject(schema.patternProperties) && patternsOf(schema.patternProperties).some((each) => each.test(key));
}

function coversItem(schema: SchemaObject, { holder, key, place }: Member, checks: Checks): boolean {
  if (schema.items !== undefined || Number(key) < ((schema.prefixItems ?? []) as Schema[]).length) return true;
  return schema.contains !== undefined && passes(checks.of(schema.contains as Schema), holder[key], place);
}

const patterns = new WeakMap<JsonObject, Matcher[]>();

function patternsOf(patternProperties: JsonObject): Matcher[] {
  let compiled = patterns.get(patternProperties);
  if (!compiled) patterns.set(patternProperties, (compiled = Object.keys(patternProperties).map(compileStoredPattern)));
  return compiled;
}

/** By run, check and value. Without it, each level of a nested value would double the work. */
const verdicts = new WeakMap<object, Map<Check, Map<unknown, boolean>>>();

function passes(check: Check, value: unknown, place: Place): boolean {
  let byCheck = verdicts.get(place.rootData);
  if (!byCheck) verdicts.set(place.rootData, (byCheck = new Map<Check, Map<unknown, boolean>>()));
  let byValue = byCheck.get(check);
  if (!byValue) byCheck.set(check, (byValue = new Map<unknown, boolean>()));
  let verdict = byValue.get(value);
  if (verdict === undefined) byValue.set(value, (verdict = !check(value, place)));
  return verdict;
}
