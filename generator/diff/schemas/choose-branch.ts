import { canonicalText } from "../../../runtime/validation/equality.js";
import { labelsOf } from "./labels.js";
import { covers, type Shape } from "./shape.js";

const mostProbed = 6;

/** Whether no value can fit both, as their types, their values or a tag show. */
export function areDisjoint(a: Shape, b: Shape, looksAtFields = true): boolean {
  const shared = [...a.types, ...b.types].filter((type) => covers(a.types, type) && covers(b.types, type));
  if (shared.length === 0) return true;
  if (a.values && b.values) {
    const texts = new Set(a.values.map((value) => canonicalText(value)));
    return !b.values.some((value) => texts.has(canonicalText(value)));
  }
  if (!looksAtFields || shared.some((type) => type !== "object")) return false;
  return [...a.required, ...b.required].some((name) => areDisjoint(a.field(name), b.field(name), false));
}

/** The names that tell an alternative from the others of its union. */
export function ownLabels(shape: Shape, all: Shape[]): string[] {
  return labelsOf(shape).filter((label) => !all.some((other) => other !== shape && labelsOf(other).includes(label)));
}

/**
 * Gives each of some alternatives the one that it has become, or that takes its values. One that is left without has
 * no counterpart. `costOf` counts what a short comparison finds.
 */
export function matchBranches(
  given: Shape[],
  wanted: Shape[],
  isAlike: (from: Shape, to: Shape) => boolean,
  costOf: (from: Shape, to: Shape) => number,
): Map<Shape, Shape> {
  const [first] = wanted;
  if (first && given.length === 1 && wanted.length === 1) return new Map(given.map((each) => [each, first]));
  const matches = new Map<Shape, Shape>();
  const byLabel = new Map(wanted.flatMap((each) => ownLabels(each, wanted).map((label) => [label, each])));
  const doubtful: { from: Shape; to: Shape; cost: number }[] = [];
  for (const from of given) {
    const [namesake] = ownLabels(from, given).flatMap((label) => byLabel.get(label) ?? []);
    const alike = [namesake ?? [], wanted].flat().find((to) => isAlike(from, to));
    const sure = alike ?? (given.length >= wanted.length ? namesake : undefined);
    if (sure) {
      matches.set(from, sure);
      continue;
    }
    const likeliest = wanted
      .filter((to) => to === namesake || !areDisjoint(from, to))
      .map((to) => ({ to, resemblance: to === namesake ? Infinity : resemblanceOf(from, to) }))
      .sort((a, b) => b.resemblance - a.resemblance)
      .slice(0, mostProbed);
    for (const { to } of likeliest) {
      const cost = costOf(from, to);
      if (cost === 0) matches.set(from, to);
      if (cost === 0) break;
      if (to === namesake) doubtful.push({ from, to, cost: 0 });
      else if (from.fields.size === 0 || resemblanceOf(from, to) >= 0.5) doubtful.push({ from, to, cost });
    }
  }
  // A branch that another has already become is not what this one has.
  const taken = new Set(matches.values());
  for (const { from, to, cost } of doubtful.sort((a, b) => a.cost - b.cost)) {
    if (matches.has(from) || (taken.has(to) && cost > 0)) continue;
    matches.set(from, to);
    taken.add(to);
  }
  return matches;
}

/** From 0 to 1: how much two objects agree on their fields, and on which are required. */
function resemblanceOf(a: Shape, b: Shape): number {
  const [own, other] = [a, b].map((shape) => [...shape.fields, ...[...shape.required].map((name) => `!${name}`)]) as [
    string[],
    string[],
  ];
  const known = new Set(other);
  const shared = own.filter((name) => known.has(name)).length;
  return (2 * shared) / Math.max(1, own.length + other.length);
}
