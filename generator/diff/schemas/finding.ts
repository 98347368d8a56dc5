import type { Schema } from "../../../runtime/contract/schema.js";
import type { Both } from "../change.js";
import type { Shape } from "./shape.js";

/** A reason why `to` may refuse a value that `from` allows. It is worded from old to new, whichever of them is which. */
export interface Finding {
  /**
   * A `break` is breaking with a witness, and possibly breaking without. A `hunch` counts only with a witness. A `risk`
   * is one that no validator could show, and a `note` harms nobody.
   */
  kind: "break" | "hunch" | "risk" | "note";
  rule: string;
  text: string;
  /** The field that it is about, if not the value itself. */
  field?: string;
  /** The keys that lead to its cause in a schema. The first that is there counts. */
  causes: string[][];
  /** Values that may show it. They need not be valid. */
  candidates?: () => Iterable<unknown>;
  /** Whether a candidate shows this finding, and not another. */
  shows?: (value: unknown) => boolean;
}

/** The question whether `to` allows all that `from` does. */
export interface Pair {
  from: Shape;
  to: Shape;
  findings: Finding[];
  /** The further questions that the answer depends on. */
  steps: Step[];
}

export interface Step {
  pair: Pair;
  /** Such as `.name` or `[]`. Empty where both are about the same value. */
  path: string;
  /** Continues the text of what is found past it. */
  condition?: string;
  /** Makes a value of the outer pair that holds one of the inner. */
  embed?: (value: unknown, variant: number) => unknown;
}

/** What a rule works with. */
export interface Check extends Pick<Pair, "from" | "to"> {
  report(finding: Finding): void;
  descend(from: Shape, to: Shape, step: Omit<Step, "pair">): void;
  /** Whether a look a few levels down finds nothing that `outer` refuses of `inner`, and no field that only one has. */
  includes(outer: Shape, inner: Shape): boolean;
}

export function byAge<T>({ from, to }: Pick<Pair, "from" | "to">, read: (shape: Shape) => T): Both<T> {
  return from.shapes.age === "old" ? { old: read(from), new: read(to) } : { old: read(to), new: read(from) };
}

/** A finding about a keyword's value, which is undefined where a version has none. */
export function keywordChange(
  keyword: string,
  values: Both<string | undefined>,
): Pick<Finding, "rule" | "text" | "causes"> {
  const text =
    values.old === undefined
      ? `now has ${keyword} ${values.new ?? ""}`
      : values.new === undefined
        ? `no longer has ${keyword} ${values.old}`
        : `changed ${keyword} from ${values.old} to ${values.new}`;
  return { rule: `${keyword} ${values.new ?? "none"}`, text, causes: [[keyword]] };
}

export function refusedBy({ to }: Check, rule: Schema): (value: unknown) => boolean {
  return (value) => !to.shapes.reader.accepts(rule, value);
}

/** Compares the least and the greatest size of a string, list or object. `isKept` may know that other rules see to one. */
export function compareSizes(
  check: Check,
  what: string,
  cap: number,
  ofSize: (size: number) => Iterable<unknown>,
  isKept: (end: "min" | "max") => boolean,
): void {
  const { from, to } = check;
  for (const end of ["min", "max"] as const) {
    const [keyword, outwards] = [`${end}${what}` as const, end === "min" ? -1 : 1];
    const reach = from.limit(keyword);
    if (outwards * reach <= outwards * to.limit(keyword) || isKept(end)) continue;
    const size = to.limit(keyword) + outwards;
    check.report({
      kind: "break",
      ...keywordChange(
        keyword,
        byAge(check, (shape) => (shape.all(keyword).length > 0 ? String(shape.limit(keyword)) : undefined)),
      ),
      *candidates() {
        for (const each of [size, reach]) if (each <= cap) yield* ofSize(each);
        yield* from.samples();
      },
      shows: refusedBy(check, { [keyword]: to.limit(keyword) }),
    });
  }
}
