import { areDisjoint, matchBranches, ownLabels } from "./choose-branch.js";
import type { Check, Finding } from "./finding.js";
import { covers, type Shape, typeOf } from "./shape.js";
import { enumChange, fewValuesOf, takes, typeChange, typesIn, valuesChange } from "./value-rules.js";

export interface UnionCheck extends Check {
  isText: boolean;
  isAlike: (from: Shape, to: Shape) => boolean;
  costOf: (from: Shape, to: Shape) => number;
}

/** Splits `from` into shapes of one type with no union, and finds each its counterpart in `to`. */
export function compareAlternatives(check: UnionCheck, given: Shape[], wanted: Shape[]): void {
  const { to, isText } = check;
  const lost: Shape[] = [];
  const refused: unknown[] = [];
  for (const type of new Set(given.flatMap((each) => each.types))) {
    const isNumeric = type === "integer" || type === "number";
    const takers = wanted.filter((each) => covers(each.types, type) || (isNumeric && each.types.includes("integer")));
    const open = takers.filter((each) => !each.values);
    const many: Shape[] = [];
    for (const shape of given.filter((each) => each.types.includes(type)).map((each) => each.as(type))) {
      if (type === "object" && shape.isContradictory) continue;
      const values = fewValuesOf(shape, takers.length !== 1 || open.length === 0);
      const missing = values?.filter((value) => !takes(to, value, isText) && shape.accepts(value));
      if (!missing) many.push(shape);
      else if (missing.some((value) => !covers(typesIn(to), typeOf(value)))) lost.push(shape);
      else refused.push(...missing);
    }
    if (many.length === 0 || (isText && readsAsText(check, many, type, wanted))) continue;
    if (!covers(typesIn(to), type)) lost.push(...many);
    else if (open.length === 0) for (const shape of many) check.report(enumChange(check, shape));
    if (open.length === 0) continue;
    // Where only the fractions are lost, the integers still have their limits.
    if (covers(typesIn(to), type)) compareBranches(check, many, open, type);
    else
      compareBranches(
        check,
        many.map((each) => each.as("integer")),
        open,
        "integer",
      );
  }
  if (lost.length > 0) check.report(typeChange(check, lost));
  if (refused.length > 0) check.report(valuesChange(check, refused));
  if (to.unions.some(({ oneOf }) => oneOf)) compareOverlap(check, wanted);
}

/** In a URL, a header or a form, a number is also a string, and one value is also a list of one. */
function readsAsText(check: Check, shapes: Shape[], type: string, wanted: Shape[]): boolean {
  if (type === "object" || type === "array" || wanted.some((each) => covers(each.types, type))) return false;
  const isFreeText = (shape: Shape): boolean =>
    shape.types.includes("string") &&
    ["enum", "const", "pattern", "format", "maxLength"].every((keyword) => shape.all(keyword).length === 0) &&
    shape.limit("minLength") <= 1;
  if (wanted.some(isFreeText)) return true;
  const list = wanted.find((each) => each.types.includes("array") && each.limit("minItems") <= 1);
  if (list) for (const shape of shapes) check.descend(shape, list.item(0), { path: "" });
  return list !== undefined;
}

function compareBranches(check: UnionCheck, given: Shape[], wanted: Shape[], type: string): void {
  const typed = wanted.map((each) => each.as(type === "integer" && each.types.includes("number") ? "number" : type));
  const pieces = given.flatMap((shape) => splitByTag(shape, typed));
  const matches = matchBranches(pieces, typed, check.isAlike, check.costOf);
  for (const shape of pieces) {
    const counterpart = matches.get(shape);
    if (counterpart) check.descend(shape, counterpart, { path: "" });
    else check.report(branchChange(shape, pieces));
  }
}

/** One object whose tag has several values may have become a branch for each. */
function splitByTag(shape: Shape, wanted: Shape[]): Shape[] {
  for (const name of wanted.length > 1 ? shape.required : []) {
    const { values = [] } = shape.field(name);
    if (values.length < 2 || !wanted.every((each) => each.field(name).values)) continue;
    const shares = wanted.map((each) => values.filter((value) => each.field(name).values?.includes(value)).length);
    if (shares.includes(values.length) || shares.filter(Boolean).length < 2) continue;
    return values.map((value) => shape.and({ properties: { [name]: { const: value } } }));
  }
  return [shape];
}

function branchChange(shape: Shape, all: Shape[]): Finding {
  const tag = [...shape.required].find((name) => shape.field(name).values?.length === 1);
  const fields = [...(shape.required.size > 0 ? shape.required : shape.fields)].sort().slice(0, 5);
  const name =
    ownLabels(shape, all).find((label) => !/[.[]/.test(label)) ??
    (tag === undefined ? undefined : `with ${tag} ${JSON.stringify(shape.field(tag).values?.[0])}`) ??
    (fields.length > 0 ? `with ${fields.join(", ")}` : `of type ${shape.types.join()}`);
  const isRemoved = shape.shapes.age === "old";
  return {
    kind: "break",
    rule: `${isRemoved ? "without" : "with"} alternative ${name}`,
    text: `${isRemoved ? "no longer has" : "now has"} the alternative ${name}`,
    causes: [["oneOf"], ["anyOf"]],
    candidates: () => shape.samples(),
  };
}

/** A `oneOf` also refuses a value that fits two of its branches. */
function compareOverlap(check: Check, wanted: Shape[]): void {
  const { from, to } = check;
  const branches = to.unions.flatMap(({ oneOf }) => (oneOf ? [oneOf] : []));
  const isNew = to.shapes.age === "new";
  check.report({
    kind: "hunch",
    rule: isNew ? "oneOf overlaps" : "oneOf overlapped",
    text: isNew
      ? "now refuses values that fit two branches of its oneOf"
      : "now allows values that fitted two branches of its oneOf",
    causes: [["oneOf"]],
    candidates: () =>
      wanted.some((a, index) => wanted.slice(index + 1).some((b) => !areDisjoint(a, b))) ? from.samples() : [],
    shows: (value) =>
      branches.some((each) => each.filter((branch) => to.shapes.reader.accepts(branch, value)).length > 1),
  });
}
