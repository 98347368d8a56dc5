import { InputError } from "../../../common/input/input-error.js";
import { formatCount } from "../../../common/input/input-limits.js";
import { isObject } from "../../../runtime/base/json.js";
import type { SchemaObject } from "../../../runtime/contract/schema.js";
import { diffLimits } from "../diff-limits.js";
import { compareConditions } from "./condition-rules.js";
import { byAge, type Check, type Finding, type Pair } from "./finding.js";
import type { Likeness } from "./likeness.js";
import { compareLists } from "./list-rules.js";
import { compareNumbers } from "./number-rules.js";
import { compareObjects } from "./object-rules.js";
import { remembered, type Shape } from "./shape.js";
import { compareTexts } from "./text-rules.js";
import { compareAlternatives, type UnionCheck } from "./union-rules.js";
import { extensibleEnumChange } from "./value-rules.js";

const rulesByType: Record<string, (check: Check) => void> = {
  string: compareTexts,
  number: compareNumbers,
  integer: compareNumbers,
  array: compareLists,
  object: compareObjects,
};
/** How many fields deep a short comparison looks, and how many of them may be under way inside each other. */
const probe = { depth: 4, nesting: 12 };
const fewUnions = 3;

/** The graph of all the pairs of shapes that differ. Each is compared once, so cycles end and shared schemas cost little. */
export class Comparison {
  readonly #pairs = new Map<Shape, Map<Shape, Pair | undefined>>();
  readonly #compared = new Set<Pair>();
  #nesting = 0;

  constructor(
    private readonly likeness: Likeness,
    private readonly isText: boolean,
  ) {}

  /** Undefined where `to` plainly allows all that `from` does. */
  pairOf(from: Shape, to: Shape): Pair | undefined {
    const known = remembered(this.#pairs, from, () => new Map<Shape, Pair | undefined>());
    return remembered(known, to, () =>
      from.types.length === 0 || to.parts.length === 0 || this.#isAlike(from, to)
        ? undefined
        : { from, to, findings: [], steps: [] },
    );
  }

  /** Fills in a pair's findings and steps. */
  compare(pair: Pair): Pair {
    if (this.#compared.has(pair)) return pair;
    if (this.#compared.add(pair).size > diffLimits.pairs)
      throw new InputError(
        `The versions differ in more than ${formatCount(diffLimits.pairs)} pairs of schemas, which is the limit.`,
      );
    const { from, to } = pair;
    const check: UnionCheck = {
      from,
      to,
      isText: this.isText,
      report: (finding) => pair.findings.push(finding),
      descend: (given, wanted, step) => {
        const inner = this.pairOf(given, wanted);
        if (inner) pair.steps.push({ ...step, pair: inner });
      },
      includes: (outer, inner) => this.#probe(inner, outer, ["break", "risk", "note"]) === 0,
      isAlike: (given, wanted) => this.#isAlike(given, wanted),
      costOf: (given, wanted) => this.#probe(given, wanted, ["break", "risk"]),
    };
    if (isSimple(pair)) this.#compareKeywords(check);
    else this.#compareUnions(check);
    return pair;
  }

  #compareKeywords(check: Check): void {
    rulesByType[check.from.types[0] ?? ""]?.(check);
    compareConditions(check);
    const ofEnum = extensibleEnumChange(check);
    if (ofEnum) check.report(ofEnum);
  }

  #compareUnions(check: UnionCheck): void {
    const { from, to } = check;
    const isLarge = from.unions.length > fewUnions || !from.alternatives || !to.alternatives;
    const isTwin = (given: SchemaObject, wanted: SchemaObject): boolean =>
      this.likeness.holds(byAge(check, (shape) => (shape === from ? given : wanted)));
    // Unions multiply, so where there are many, those that have not changed are left aside.
    const given = isLarge ? from.unions.filter((each) => to.unions.some((other) => isTwin(each, other))) : [];
    if (given.length > 0) {
      const wanted = to.unions.filter((each) => given.some((other) => isTwin(other, each)));
      const embed = (value: unknown, variant: number): unknown => {
        const branches = given.map(({ oneOf, anyOf = [] }) => (oneOf ?? anyOf).at(-(variant % 2)));
        const rest =
          variant > 0 &&
          from
            .without(given)
            .and(...branches)
            .sample(0);
        return isObject(value) && isObject(rest) ? { ...rest, ...value } : value;
      };
      return check.descend(from.without(given), to.without(wanted), { path: "", embed });
    }
    if (from.alternatives && to.alternatives) return compareAlternatives(check, from.alternatives, to.alternatives);
    const text = `changed, and has more than ${formatCount(diffLimits.alternatives)} alternatives, which is too many to compare`;
    check.report({ kind: "break", rule: "changed", text, causes: [], candidates: () => from.samples() });
  }

  #isAlike(from: Shape, to: Shape): boolean {
    const { old, new: now } = byAge({ from, to }, ({ parts }) => parts);
    return (
      old.length === now.length &&
      old.every((part, index) => this.likeness.holds({ old: part, new: now[index] ?? true }))
    );
  }

  /** Counts the findings of some kinds, a few levels down. */
  #probe(from: Shape, to: Shape, kinds: Finding["kind"][]): number {
    const start = this.pairOf(from, to);
    if (!start) return 0;
    if (this.#nesting >= probe.nesting) return 1;
    this.#nesting++;
    let cost = 0;
    const depths = new Map([[start, 0]]);
    for (const [pair, depth] of depths) {
      const { findings, steps } = this.compare(pair);
      cost += findings.filter(({ kind }) => kinds.includes(kind)).length;
      for (const step of depth < probe.depth ? steps : [])
        if (!depths.has(step.pair)) depths.set(step.pair, depth + (step.path === "" ? 0 : 1));
    }
    this.#nesting--;
    return cost;
  }
}

/** Whether it is down to keywords: one type on both sides, with no union and no list of values. */
function isSimple({ from, to }: Pair): boolean {
  const [type = ""] = from.types;
  const isPlain = (shape: Shape): boolean =>
    shape.types.length === 1 && shape.unions.length === 0 && !shape.values && shape.all("type").length > 0;
  const isNumeric = (each = ""): boolean => each === "integer" || each === "number";
  const fits = to.types[0] === type || (type === "integer" && isNumeric(to.types[0]));
  return type in rulesByType && isPlain(from) && isPlain(to) && fits;
}
