import { didYouMean } from "../../../common/input/did-you-mean.js";
import { parseExactNumber } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import { wildcardMatcher } from "../../state/matching/wildcard.js";
import { refuse } from "./refuse.js";

export type Condition = (data: JsonObject) => boolean;

const maxTerms = 256;

const orderings: Record<string, (left: number | bigint, right: number | bigint) => boolean> = {
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
};

/** S37. `types` has the JSON type of each readable attribute, by its dotted name. Undefined lets everything pass. */
export function parseWhere(terms: string[], types: ReadonlyMap<string, string | undefined>): Condition | undefined {
  if (terms.length === 0) return undefined;
  if (terms.length > maxTerms) refuse("PARSE_ERROR", `where has ${terms.length} terms, and may have ${maxTerms}`);
  const conditions = terms.map((term) => parseTerm(term, types));
  return (data) => conditions.every((holds) => holds(data));
}

function parseTerm(term: string, types: ReadonlyMap<string, string | undefined>): Condition {
  const fail = (problem: string): never => refuse("PARSE_ERROR", `the where term ${preview(term)} ${problem}`);
  const [, name = "", operator = "", operand = ""] =
    /^([^=!<>]+)(==|!=|<=|>=|<|>)(.*)$/s.exec(term) ?? fail("must be a name, one of == != < > <= >=, and a value");
  if (!types.has(name)) fail(`names no readable attribute.${didYouMean(name, [...types.keys()])}`);
  const path = name.split(".");
  const valueIn = (data: JsonObject): unknown =>
    path.reduce<unknown>((holder, key) => (isObject(holder) ? getOwn(holder, key) : undefined), data);

  const type = types.get(name);
  const isNumeric = type === "integer" || type === "number";
  if (isNumeric && !/^-?\d+(\.\d+)?$/.test(operand)) fail(`needs a number, as ${name} is one`);
  if (type === "boolean" && !/^(true|false)$/.test(operand)) fail(`needs true or false, as ${name} is a boolean`);
  const number = parseExactNumber(operand);
  const ordering = getOwn(orderings, operator);
  if (ordering) {
    if (!isNumeric) fail(`uses ${operator}, which only numbers take`);
    return (data) => ordering(parseExactNumber(String(valueIn(data))), number);
  }
  const matches = wildcardMatcher(operand);
  const equals = (value: unknown): boolean =>
    typeof value === "string" ? matches(value) : value === (isNumeric ? number : operand === "true");
  return (data) => equals(valueIn(data)) === (operator === "==");
}
