import { isObject, type JsonObject } from "../../../../runtime/json.js";
import { wildcardMatcher } from "../../../wildcard.js";
import { parseRql } from "./parse.js";
import { valuesOf } from "./properties.js";
import { type Comparison, type Literal, now, type Query, type Use } from "./query.js";

export type Filter = (thing: JsonObject) => boolean;

/** Undefined text lets everything pass. */
export function compileFilter(text: string | undefined, use: Use): Filter {
  return text === undefined ? () => true : compile(parseRql(text, use), use);
}

/** D26 to D29 */
function compile(query: Query, use: Use): Filter {
  if ("queries" in query) {
    const filters = query.queries.map((each) => compile(each, use));
    if (query.op === "or") return (thing) => filters.some((holds) => holds(thing));
    return (thing) => filters.every((holds) => holds(thing)) === (query.op === "and");
  }
  const { property } = query;
  if (!("values" in query)) {
    return query.op === "exists"
      ? (thing) => valuesOf(thing, property).length > 0
      : (thing) => valuesOf(thing, property).every(isEmpty);
  }
  const { op } = query;
  const tests = query.values.map((literal) => testFor(op === "in" || op === "ne" ? "eq" : op, literal, use));
  return (thing) => {
    const found = valuesOf(thing, property);
    if (found.length === 0) return op === "ne" && use === "change";
    return found.flat(Infinity).some((value) => tests.some((passes) => passes(value))) !== (op === "ne");
  };
}

function isEmpty(value: unknown): boolean {
  return value === null || value === "" || (typeof value === "object" && Object.keys(value).length === 0);
}

const orderings: Record<string, (order: number) => boolean> = {
  eq: (order) => order === 0,
  gt: (order) => order > 0,
  ge: (order) => order >= 0,
  lt: (order) => order < 0,
  le: (order) => order <= 0,
};

function testFor(op: Comparison, literal: Literal, use: Use): (value: unknown) => boolean {
  const holds = orderings[op];
  if (holds) return (value) => holds(compare(value, literal === now ? new Date().toISOString() : literal, use));
  const fold = (text: string): string => (op === "ilike" ? text.toLowerCase() : text);
  const matches = wildcardMatcher(fold(String(literal)), "?");
  return (value) => typeof value === "string" && matches(fold(value));
}

/** NaN where the two cannot be compared, which fails every test. */
function compare(value: unknown, literal: string | number | boolean | null, use: Use): number {
  if (value === null || literal === null || isObject(value)) return value === literal ? 0 : NaN;
  const stored = value as typeof literal;
  if (typeof stored === typeof literal) return order(stored, literal);
  if (use === "search") return NaN;
  const areNumeric = [stored, literal].every(
    (each) => typeof each === "number" || /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(String(each)),
  );
  return areNumeric ? order(Number(stored), Number(literal)) : order(String(stored), String(literal));
}

export function order<T>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
