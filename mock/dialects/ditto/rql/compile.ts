import { isNumeric, parseExactNumber } from "../../../../runtime/base/exact-json.js";
import { isObject, type JsonObject } from "../../../../runtime/base/json.js";
import { CodedError } from "../../../../runtime/wire/http-error.js";
import { FilterBudget } from "../../../state/matching/filter-budget.js";
import { wildcardMatcher } from "../../../state/matching/wildcard.js";
import { comparableTime, timeFields } from "../instant.js";
import { parseRql } from "./parse.js";
import { someItem, valuesOf } from "./properties.js";
import { type Comparison, type Literal, now, type Query, type Use } from "./query.js";

export type Filter = (thing: JsonObject) => boolean;

type Term = (thing: JsonObject, budget: FilterBudget) => boolean;

const maxSteps = 10_000_000;
const tooMuchWork = (problem: string): Error => new CodedError(400, "rql.expression.invalid", `The ${problem}`);

/** Undefined text lets everything pass. */
export function compileFilter(text: string | undefined, use: Use): Filter {
  if (text === undefined) return () => true;
  const holds = compile(parseRql(text, use), use);
  return (thing) => holds(thing, new FilterBudget(maxSteps, tooMuchWork));
}

/** D26 to D29 */
function compile(query: Query, use: Use): Term {
  if ("queries" in query) {
    const terms = query.queries.map((each) => compile(each, use));
    if (query.op === "or") return (thing, budget) => terms.some((holds) => holds(thing, budget));
    return (thing, budget) => terms.every((holds) => holds(thing, budget)) === (query.op === "and");
  }
  const { property } = query;
  if (!("values" in query)) {
    return query.op === "exists"
      ? (thing, budget) => valuesOf(thing, property, budget).length > 0
      : (thing, budget) => valuesOf(thing, property, budget).every((value) => isEmpty(value, budget));
  }
  const { op } = query;
  const isTime = timeFields.includes(property[0] ?? "");
  const tests = query.values.map((literal) => testFor(op === "in" || op === "ne" ? "eq" : op, literal, use, isTime));
  return (thing, budget) => {
    const found = valuesOf(thing, property, budget);
    if (found.length === 0) return op === "ne" && use !== "search";
    const isMatch = (value: unknown): boolean => tests.some((passes) => (budget.spendOn(value), passes(value)));
    return someItem(found, isMatch, budget) !== (op === "ne");
  };
}

function isEmpty(value: unknown, budget: FilterBudget): boolean {
  if (!isObject(value)) return value === null || value === "" || (Array.isArray(value) && value.length === 0);
  const keys = Object.keys(value);
  for (const key of keys) budget.spendOn(key);
  return keys.length === 0;
}

const orderings: Record<string, (order: number) => boolean> = {
  eq: (order) => order === 0,
  gt: (order) => order > 0,
  ge: (order) => order >= 0,
  lt: (order) => order < 0,
  le: (order) => order <= 0,
};

function testFor(op: Comparison, literal: Literal, use: Use, isTime: boolean): (value: unknown) => boolean {
  const holds = orderings[op];
  const comparable = isTime ? comparableTime : <T>(value: T): T => value;
  if (holds)
    return (value) =>
      holds(compare(comparable(value), comparable(literal === now ? new Date().toISOString() : literal), use));
  const fold = (text: string): string => (op === "ilike" ? text.toLowerCase() : text);
  const matches = wildcardMatcher(fold(String(literal)), "?");
  return (value) => typeof value === "string" && matches(fold(value));
}

/** NaN where the two cannot be compared, which fails every test. */
function compare(value: unknown, literal: Exclude<Literal, typeof now>, use: Use): number {
  if (value === null || literal === null || isObject(value)) return value === literal ? 0 : NaN;
  const stored = value as typeof literal;
  if (typeof stored === typeof literal || (isNumeric(stored) && isNumeric(literal))) return order(stored, literal);
  if (use === "search") return NaN;
  const areNumeric = [stored, literal].every(
    (each) => isNumeric(each) || /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(String(each)),
  );
  const [left, right] = [String(stored), String(literal)];
  return areNumeric ? order(parseExactNumber(left), parseExactNumber(right)) : order(left, right);
}

export function order<T>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
