import { plus } from "../../../common/sample/near-values.js";
import { byAge, type Check, keywordChange, refusedBy } from "./finding.js";
import type { Shape } from "./shape.js";

type Outwards = 1 | -1;

interface Bound {
  keyword: string;
  value: number;
  isOpen: boolean;
}

const keywordsOf = (outwards: Outwards): string[] =>
  outwards > 0 ? ["exclusiveMaximum", "maximum"] : ["exclusiveMinimum", "minimum"];
const int32 = { [-1]: -(2 ** 31), 1: 2 ** 31 - 1 };
/** A format, and those whose values do not fit it. */
const widerFormats: Record<string, string[]> = { float: ["double"] };

export function compareNumbers(check: Check): void {
  const { from, to } = check;
  for (const outwards of [-1, 1] as const) compareBounds(check, outwards);

  const steps = [...from.all<number>("multipleOf"), ...(from.types.includes("integer") ? [1] : [])];
  for (const multipleOf of to.all<number>("multipleOf")) {
    const shows = refusedBy(check, { multipleOf });
    if (!steps.every(shows)) continue;
    const values = byAge(check, (shape) => shape.all("multipleOf").join(" and ") || undefined);
    check.report({ kind: "break", ...keywordChange("multipleOf", values), candidates: () => numbersOf(from), shows });
  }

  const formats = byAge(check, (shape) => shape.all<string>("format")[0]);
  const [wanted = ""] = to.all<string>("format");
  if (wanted === "int32" && !from.all("format").includes(wanted)) {
    const exceeded = ([1, -1] as const).filter(
      (outwards) => outwards * reachOf(from, outwards) > outwards * int32[outwards],
    );
    const candidates = (): unknown[] => exceeded.flatMap((outwards) => beyond(int32[outwards], outwards, from));
    const shows = refusedBy(check, { type: "integer", format: wanted });
    if (exceeded.length > 0) check.report({ kind: "break", ...keywordChange("format", formats), candidates, shows });
  } else if (from.all<string>("format").some((format) => widerFormats[wanted]?.includes(format)))
    check.report({ kind: "risk", ...keywordChange("format", formats) });
}

function compareBounds(check: Check, outwards: Outwards): void {
  const { from, to } = check;
  const bound = boundOf(to, outwards);
  if (!bound) return;
  const reach = reachOf(from, outwards);
  const isReached = from.types.includes("integer") || boundOf(from, outwards)?.isOpen !== true;
  if (outwards * reach < outwards * bound.value || (reach === bound.value && !(bound.isOpen && isReached))) return;
  const values = byAge(check, (shape) => {
    const own = boundOf(shape, outwards);
    return own && `${own.value}${own.isOpen ? " (exclusive)" : ""}`;
  });
  check.report({
    kind: "break",
    ...keywordChange(outwards > 0 ? "maximum" : "minimum", values),
    causes: keywordsOf(outwards).map((keyword) => [keyword]),
    candidates: () => [...beyond(bound.value, outwards, from), reach, (reach + bound.value) / 2].filter(isFiniteNumber),
    shows: refusedBy(check, { type: "number", [bound.keyword]: bound.value }),
  });
}

function boundOf(shape: Shape, outwards: Outwards): Bound | undefined {
  const bounds = keywordsOf(outwards).flatMap((keyword) =>
    shape.all<number>(keyword).map((value) => ({ keyword, value, isOpen: keyword.startsWith("exclusive") })),
  );
  return bounds.sort((a, b) => outwards * (a.value - b.value))[0];
}

/** How far a shape's numbers go. For integers it is the last of them. */
export function reachOf(shape: Shape, outwards: Outwards): number {
  const bound = boundOf(shape, outwards);
  const stated = outwards * (bound?.value ?? outwards * Infinity);
  if (!shape.types.includes("integer")) return outwards * stated;
  const [step = 1] = shape.all<number>("multipleOf").filter(Number.isInteger);
  const last = step * (bound?.isOpen ? Math.ceil(stated / step) - 1 : Math.floor(stated / step));
  return outwards * Math.min(last, shape.all("format").includes("int32") ? outwards * int32[outwards] : Infinity);
}

function beyond(limit: number, outwards: Outwards, shape: Shape): (number | bigint)[] {
  const steps = [...shape.all<number>("multipleOf"), 1];
  const onGrid = steps.map((step) => plus(0, outwards * step * (Math.floor((outwards * limit) / step) + 1)));
  return [limit, ...onGrid, plus(limit, outwards), limit * 2];
}

/** Numbers inside a shape's bounds, whole and not. */
export function numbersOf(shape: Shape): (number | bigint)[] {
  const [step = 1] = shape.all<number>("multipleOf");
  const ends = [reachOf(shape, -1), reachOf(shape, 1)].filter(Number.isFinite);
  const starts = [Number(shape.sample(0)), ...ends, ends.reduce((sum, end) => sum + end / 2, 0)];
  const offsets = [0, ...[1, 2, 3, 0.5, 0.25, 0.001].flatMap((count) => [count * step, -count * step])];
  return offsets.flatMap((offset) => starts.filter(Number.isFinite).map((start) => plus(start, offset)));
}

function isFiniteNumber(value: number | bigint): boolean {
  return Number.isFinite(Number(value));
}
