import { filterKeys, getOwn, mapValues } from "../base/json.js";
import { mapSubschemas, refName, type Schema, type SchemaObject, subschemaKeywords } from "../contract/schema.js";
import { allOf, type Check, type Checks, firstChecks, lastChecks } from "./check.js";
import { listedCheck, uniqueItemsCheck } from "./equality.js";
import { writtenOneOf } from "./lift-required.js";
import { fieldsCheck, prefixItemsCheck, unionCheck } from "./looped-checks.js";
import { multipleOfCheck } from "./multiple-of.js";
import { bigintRangeCheck, typeCheck } from "./numbers.js";
import { findTagging, taggedBranchCheck, tagSchema } from "./tagged-union.js";
import { unevaluatedCheck } from "./unevaluated.js";

/** Ajv nests its code one level for each field or part, and overflows the stack at about a thousand. */
const maxNesting = 300;

/** A schema whose keywords are being divided between Ajv and checks of our own. */
interface Draft {
  /** What is left to Ajv. */
  own: SchemaObject;
  first: Check[];
  last: Check[];
  /** How deep Ajv's code may be inside this schema. */
  nesting: number;
}

/**
 * Rewrites a contract's schema into the one that Ajv compiles for a direction. What Ajv gets wrong, or could not
 * compile, becomes a check of our own.
 */
export function prepareSchema(schema: Schema, checks: Checks, nesting = 0): Schema {
  if (typeof schema === "boolean") return schema;
  const directed = checks.directed(schema);
  const { if: condition, not, ...own }: SchemaObject = filterKeys(directed, isAssertion);
  const draft: Draft = { own, first: [], last: [], nesting: nesting + 2 };
  takeNumberRules(draft);
  takeUnion(draft, checks, directed[writtenOneOf] as Schema[] | undefined);
  takeReference(draft, checks);
  takeValueRules(draft);
  takeLongLists(draft, checks);
  for (const keyword of ["unevaluatedProperties", "unevaluatedItems"] as const)
    if (take(draft, keyword) !== undefined) draft.last.push(unevaluatedCheck(keyword, directed, checks));

  const prepared = mapSubschemas(own, (subschema) => prepareSchema(subschema, checks, draft.nesting));
  if (condition !== undefined) prepared.if = prepareSchema(condition as Schema, checks.exact, draft.nesting);
  if (not !== undefined) prepared.not = prepareSchema(not as Schema, checks.exact, draft.nesting);
  if (draft.first.length > 0) prepared[firstChecks] = draft.first;
  if (draft.last.length > 0) prepared[lastChecks] = draft.last;
  return prepared;
}

function take<Keyword extends string>({ own }: Draft, keyword: Keyword): SchemaObject[Keyword] {
  const value = own[keyword];
  if (value !== undefined) Reflect.deleteProperty(own, keyword);
  return value;
}

function takeNumberRules(draft: Draft): void {
  const { own, first, last } = draft;
  if ([own.type].flat().some((type) => type === "integer" || type === "number"))
    first.push(typeCheck(take(draft, "type") ?? []));
  const rangeCheck = bigintRangeCheck(own);
  if (rangeCheck) last.push(rangeCheck);
  const divisor = take(draft, "multipleOf");
  if (typeof divisor === "number") last.push(multipleOfCheck(divisor));
}

function takeUnion(draft: Draft, checks: Checks, written: Schema[] | undefined): void {
  const { own } = draft;
  const keyword = own.oneOf ? "oneOf" : "anyOf";
  const branches = own[keyword];
  if (!branches) return;
  const replaceWith = (part: Schema): void => {
    take(draft, keyword);
    own.allOf = [...(own.allOf ?? []), part];
  };
  const tagging = checks.direction !== "partial" && findTagging(branches, checks);
  if (tagging) {
    replaceWith(tagSchema(tagging));
    const branchChecks = branches.map((branch) => checks.of(branch));
    draft.last.push(taggedBranchCheck(tagging, branchChecks));
  } else if (written) replaceWith({ anyOf: [{ oneOf: branches }, { oneOf: written }] });
  // Without their required fields, branches overlap.
  else if (checks.direction === "partial" && keyword === "oneOf") replaceWith({ anyOf: branches });
}

/** Ajv would compile all that a reference leads to at once, each schema inside the one before. */
function takeReference(draft: Draft, checks: Checks): void {
  const $ref = take(draft, "$ref");
  if ($ref === undefined) return;
  const target = getOwn(checks.schemas, refName($ref)) ?? false;
  if (isLeaf(target)) draft.own.allOf = [target, ...(draft.own.allOf ?? [])];
  else draft.first.push(checks.of(target));
}

function takeValueRules(draft: Draft): void {
  const { own, first, last } = draft;
  const isBeyondAjv = (value: unknown): boolean =>
    typeof value === "number" ? Math.abs(value) > Number.MAX_SAFE_INTEGER : typeof value === "object" && value !== null;
  if (isBeyondAjv(own.const)) first.push(listedCheck("const", [take(draft, "const")]));
  if (own.enum?.some(isBeyondAjv)) first.push(listedCheck("enum", take(draft, "enum") ?? []));
  if (take(draft, "uniqueItems") === true) last.push(uniqueItemsCheck);
}

/** Fields and items stay behind as `true`, since `additionalProperties` and `items` depend on them. */
function takeLongLists(draft: Draft, checks: Checks): void {
  const { own, first, last } = draft;
  const fits = (list: unknown[]): boolean => {
    if (draft.nesting + list.length > maxNesting) return false;
    draft.nesting += list.length;
    return true;
  };
  for (const keyword of ["anyOf", "oneOf", "allOf"] as const) {
    if (!own[keyword] || fits(own[keyword])) continue;
    const parts = (take(draft, keyword) ?? []).map((part) => checks.of(part));
    first.push(keyword === "allOf" ? allOf(parts) : unionCheck(keyword, parts));
  }
  // Ajv passes over a field named __proto__.
  const hasProto = Object.hasOwn(own.properties ?? {}, "__proto__");
  if (hasProto) own.patternProperties = { "^__proto__$": true, ...(own.patternProperties as object | undefined) };
  if (own.properties && (hasProto || !fits(Object.keys(own.properties)))) {
    last.push(fieldsCheck(mapValues(own.properties, (field) => checks.of(field))));
    own.properties = mapValues(own.properties, () => true);
  }
  // It also passes over `contains` when an array is shorter than `prefixItems`.
  const items = own.prefixItems as Schema[] | undefined;
  if (items && (own.contains !== undefined || !fits(items))) {
    last.push(prefixItemsCheck(items.map((item) => checks.of(item))));
    own.prefixItems = items.map(() => true);
  }
  // And on an empty array, `contains` can keep its verdict on the array before.
  if (own.contains !== undefined && own.minContains !== 0) own.minItems = Math.max(1, Number(own.minItems ?? 0));
}

/** Ajv would take an `$id` inside an example or an extension for a schema's. */
function isAssertion(keyword: string): boolean {
  return !/^(x-.*|examples?|default|xml|externalDocs)$/.test(keyword);
}

/** Such a schema is quicker to repeat than to call. */
function isLeaf(schema: Schema): boolean {
  if (typeof schema === "boolean") return true;
  const isSmall = (schema.enum?.length ?? 0) <= 10;
  return isSmall && Object.keys(schema).every((keyword) => keyword !== "$ref" && !subschemaKeywords.has(keyword));
}
