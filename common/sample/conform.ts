import { isNumeric } from "../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { allFieldsOf, type Schema, typesOf } from "../../runtime/contract/schema.js";
import { coerce } from "../../runtime/wire/coerce.js";
import { type FieldPlan, type FitPlan, planOf } from "./fit-plan.js";
import { sample } from "./sample.js";
import type { SchemaReader } from "./schema-reader.js";

/** As much of a value as a schema allows, with whatever else it requires made up. `names` are as for `sample`. */
export function conform(
  value: unknown,
  schema: Schema,
  reader: SchemaReader,
  seed: string,
  names: string[] = [],
): unknown {
  const fitted = fitValue(value, schema, reader, seed, names);
  if (fitted !== undefined) return fitted;
  return reader.accepts(schema, value) ? value : sample(schema, reader, "examples", seed, names);
}

/** Like `conform`, but undefined when nothing of the value can be used. */
export function fitValue(
  value: unknown,
  schema: Schema,
  reader: SchemaReader,
  seed: string,
  names: string[] = [],
): unknown {
  // Checking every part is slow, so it comes only after a failure.
  for (const checksParts of [false, true]) {
    const fitted = fit(value, schema, { reader, seed, names, checksParts, keys: [] });
    if (fitted !== undefined && reader.accepts(schema, fitted)) return fitted;
  }
  return undefined;
}

interface Fitting {
  reader: SchemaReader;
  seed: string;
  names: string[];
  checksParts: boolean;
  /** The way down to the part that is being fitted. Seeds are made of it only where a value has to be made up. */
  keys: string[];
}

/** Undefined when nothing of the value can be used. */
function fit(value: unknown, schema: Schema, fitting: Fitting, mayConvert = true): unknown {
  const { reader, checksParts } = fitting;
  const plan = planOf(schema, reader);
  const { branches } = plan;
  let fitted = value;
  if (branches.length > 0) {
    const branch =
      branches.find((each) => reader.accepts(each, value)) ??
      branches.find((each) => reader.nearlyAccepts(each, value)) ??
      branches.find((each) => isObject(value) && typesOf(each, reader.schemas).includes("object"));
    fitted = fit(value, branch ?? branches[0] ?? true, fitting, mayConvert);
  } else if (Array.isArray(value)) {
    const { items = true, prefixItems } = plan.flat;
    if (!prefixItems) fitted = value.map((item) => fit(item, items, fitting)).filter((item) => item !== undefined);
  } else if (isObject(value)) {
    fitted = fitObject(value, plan, fitting);
  }
  if (mayConvert && typeof value !== "object" && plan.meansObject)
    fitted = otherForms(value, schema, reader).map((form) => fit(form, schema, fitting, false))[0] ?? fitted;
  if (!checksParts || reader.accepts(schema, fitted)) return fitted;
  if (!mayConvert || value === null) return undefined;
  return otherForms(value, schema, reader)
    .map((form) => fit(form, schema, fitting, false))
    .find((form) => form !== undefined);
}

const idKeys = ["id", "gid", "sid", "uuid"];
const namingKeys = ["name", "login", "username", "slug", "key", "title", "code", "value"];

/** How a response may spell what a request gave: `"7"` as `7` or `{ id: 7 }`, a time as a number, one as a list. */
function otherForms(value: unknown, schema: Schema, reader: SchemaReader): unknown[] {
  const types = typesOf(schema, reader.schemas);
  if (types.includes("array")) return Array.isArray(value) ? [] : [[value]];
  if (Array.isArray(value)) return value.length === 1 ? value : [];
  const fields = allFieldsOf(schema, reader.schemas);
  if (isObject(value))
    return fields.size > 0 ? [] : [...idKeys, ...namingKeys].flatMap((key) => getOwn(value, key) ?? []);
  const text = String(value);
  if (fields.size > 0) {
    const holds = (key: string): boolean => {
      const field = fields.get(key);
      return (
        field !== undefined &&
        [value, coerce(text, typesOf(field, reader.schemas))].some((form) => reader.accepts(field, form))
      );
    };
    const [id, name] = [idKeys, namingKeys].map((keys) =>
      keys.flatMap((key) => [...fields.keys()].filter((each) => each.toLowerCase() === key)).find(holds),
    );
    // A word may be either.
    const keys = id !== undefined && /\d/.test(text) ? [id] : [id, name].filter((key) => key !== undefined);
    return keys.length > 0 ? [Object.fromEntries(keys.map((key) => [key, value]))] : [];
  }
  const time = isNumeric(value) ? Number(value) * 1000 : /^\d{4}-\d\d-\d\dT/.test(text) ? Date.parse(text) : NaN;
  const asTime = !(Math.abs(time) < 1e15)
    ? []
    : isNumeric(value)
      ? [new Date(time).toISOString()]
      : [Math.floor(time / 1000)];
  const sameChoice = reader
    .flat(schema)
    .enum?.filter((choice) => typeof choice === "string" && choice.toLowerCase() === text.toLowerCase());
  return [coerce(text, types), ...asTime, ...(sameChoice ?? [])];
}

function fitObject(value: JsonObject, plan: FitPlan, fitting: Fitting): JsonObject {
  const { declared, others, undeclaredRequired } = plan;
  const fitted: JsonObject = {};
  for (const field of plan.fields) fitField(value, field, fitted, fitting);
  for (const name of others === undefined && undeclaredRequired.length === 0 ? [] : Object.keys(value)) {
    if (declared.has(name)) continue;
    const field =
      undeclaredRequired.find((each) => each.name === name) ??
      (others === undefined ? undefined : { name, schema: others, isRequired: false });
    if (field) fitField(value, field, fitted, fitting);
  }
  for (const field of undeclaredRequired)
    if (!Object.hasOwn(value, field.name)) fitField(value, field, fitted, fitting);
  return fitted;
}

function fitField(
  holder: JsonObject,
  { name, schema, isRequired, isPlain }: FieldPlan,
  fitted: JsonObject,
  fitting: Fitting,
): void {
  const { reader, seed, names, keys, checksParts } = fitting;
  let member = getOwn(holder, name);
  if (member !== undefined && (checksParts || !isPlain || typeof member === "object")) {
    keys.push(name);
    member = fit(member, schema, fitting);
    keys.pop();
  }
  if (member === undefined && isRequired)
    member = sample(schema, reader, "minimal", [seed, ...keys].join(" "), [...names, ...keys, name]);
  if (member !== undefined) setOwn(fitted, name, member);
}
