import type { Pointer } from "../pointer.js";

export const comparisons = ["eq", "ne", "gt", "ge", "lt", "le", "like", "ilike"] as const;
export type Comparison = (typeof comparisons)[number];

/** `time:now`, which has another value each time that it is used. */
export const now = Symbol("time:now");
export type Literal = string | number | bigint | boolean | null | typeof now;

export type Query =
  | { op: Comparison | "in"; property: Pointer; values: Literal[] }
  | { op: "exists" | "empty"; property: Pointer }
  | { op: "and" | "or" | "not"; queries: Query[] };

/** The places where RQL is used differ in what they know and how they compare (D25, D28, D29). */
export type Use = "search" | "change" | "condition";
