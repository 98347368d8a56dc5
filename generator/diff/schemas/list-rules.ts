import { listOf } from "../../../common/sample/near-values.js";
import { filterKeys } from "../../../runtime/base/json.js";
import type { Schema, SchemaObject } from "../../../runtime/contract/schema.js";
import { diffLimits } from "../diff-limits.js";
import { byAge, type Check, compareSizes, keywordChange, refusedBy } from "./finding.js";
import { writtenOut } from "./parts.js";
import type { Shape } from "./shape.js";

export function compareLists(check: Check): void {
  const { from, to } = check;
  compareSizes(
    check,
    "Items",
    diffLimits.members,
    (size) => [listOfSize(from, size, 0)],
    (end) => end === "max" && mostItems(from) <= to.limit("maxItems"),
  );

  const isUnique = (shape: Shape): boolean => shape.all("uniqueItems").includes(true);
  if (isUnique(to) && !isUnique(from) && mostItems(from) > 1) {
    const values = byAge(check, (shape) => (isUnique(shape) ? "true" : undefined));
    const candidates = (): unknown[] => {
      const list = listOfSize(from, Math.max(from.limit("minItems"), 2) - 1, 0);
      return [[...list, list.at(-1)]];
    };
    check.report({ kind: "break", ...keywordChange("uniqueItems", values), candidates });
  }

  const rest = Math.max(from.prefixLength, to.prefixLength);
  for (let index = 0; index <= rest && index < mostItems(from); index++) {
    check.descend(from.item(index), to.item(index), {
      path: index < rest ? `[${index}]` : "[]",
      embed: (value, variant) => listOfSize(from, Math.max(index + 1, from.limit("minItems")), variant, [index, value]),
    });
  }
  for (const part of to.parts) if (part.contains !== undefined) compareContains(check, part);
}

function mostItems(list: Shape): number {
  const isClosed = list.item(list.prefixLength).types.length === 0;
  return Math.min(list.limit("maxItems"), isClosed ? list.prefixLength : Infinity);
}

function countsOf(part: SchemaObject): [least: number, most: number] {
  return [Number(part.minContains ?? 1), Number(part.maxContains ?? Infinity)];
}

function compareContains(check: Check, part: SchemaObject): void {
  const { from, to } = check;
  const [least, most] = countsOf(part);
  const wanted = to.shapes.of([part.contains as Schema]);
  const item = from.item(from.prefixLength);
  const given = from.parts
    .filter(({ contains }) => contains !== undefined)
    .map((each) => ({ counts: countsOf(each), shape: from.shapes.of([each.contains as Schema]) }));
  const hasEnough =
    least === 0 ||
    given.some(({ counts, shape }) => counts[0] >= least && check.includes(wanted, shape)) ||
    (from.prefixLength === 0 && from.limit("minItems") >= least && check.includes(wanted, item));
  const hasFewEnough =
    mostItems(from) <= most || given.some(({ counts, shape }) => counts[1] <= most && check.includes(shape, wanted));
  if (hasEnough && hasFewEnough) return;

  const counts = byAge(check, (shape) => {
    const [own] = shape.parts.filter(({ contains }) => contains !== undefined).map(countsOf);
    return own && (own[1] < Infinity ? `(${own[0]} to ${own[1]} items)` : `(at least ${own[0]})`);
  });
  const change = keywordChange("contains", counts);
  check.report({
    kind: "break",
    ...change,
    text: counts.old === counts.new ? "changed what it must contain" : change.text,
    *candidates() {
      const fitting = item.and(writtenOut(part.contains as Schema, to.shapes.schemas));
      const items = [fitting, ...given.map(({ shape }) => shape.and(item.schema)), item].flatMap((each) =>
        [...each.samples()].slice(0, 4),
      );
      const sizes = [0, least - 1, most + 1, from.limit("minItems"), ...given.map((each) => each.counts[0])];
      for (const size of sizes.filter((each) => each >= 0 && each <= diffLimits.members)) {
        yield listOf(size, [], { items: fitting.schema }, from.shapes.reader);
        for (const each of items) yield Array.from({ length: size }, () => each);
      }
    },
    shows: refusedBy(
      check,
      filterKeys(part, (keyword) => /contains$/i.test(keyword)),
    ),
  });
}

function listOfSize(list: Shape, size: number, variant: number, given?: [index: number, value: unknown]): unknown[] {
  const length = Math.min(size, diffLimits.members);
  const prefix = Array.from({ length: Math.min(length, list.prefixLength) }, (_, index) =>
    list.item(index).sample(variant),
  );
  const item = list.item(list.prefixLength);
  const contained = list.all<Schema>("contains").map((each) => item.and(each).sample(variant));
  const isGivenFirst = given?.[0] === prefix.length;
  const start = isGivenFirst ? [given[1], ...contained] : [...contained, item.sample(variant)];
  const wanted = Math.max(length - prefix.length, isGivenFirst ? start.length : 0);
  const items = [...prefix, ...listOf(wanted, start, { items: item.schema }, list.shapes.reader)];
  return given ? items.with(...given) : items;
}
