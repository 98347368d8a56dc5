import type { Collection } from "../../runtime/contract/contract.js";
import { shapeOf } from "../../runtime/contract/path-template.js";
import { refName } from "../../runtime/contract/schema.js";
import { groupBy } from "../model/look-ups.js";

export interface FixtureType {
  /** The collection's URL path as a string literal type, or as a template literal type when it is nested. */
  pathType: string;
  isNested: boolean;
  /** The schemas that its records may have. Empty where any object will do. */
  schemaNames: string[];
  /** Whether it is also the type of a path with no parameter, whose key is optional. */
  coversOptional: boolean;
}

export function fixtureTypes(collections: Collection[]): FixtureType[] {
  const named = collections.map(({ path, record }) => ({
    shape: shapeOf(path),
    schemaName: typeof record === "object" && record.$ref !== undefined ? refName(record.$ref) : undefined,
  }));
  const byLastSegment = groupBy(named, ({ shape }) => shape.slice(shape.lastIndexOf("/")));
  return [...groupBy(named, ({ shape }) => shape).keys()].map((shape) => {
    // `${string}` spans slashes, so this type is also that of some other collections' paths, and must take their records.
    const covered = byLastSegment
      .get(shape.slice(shape.lastIndexOf("/")))
      ?.filter((other) => covers(shape, other.shape));
    const names = [...new Set(covered?.map(({ schemaName }) => schemaName))];
    const isNested = shape.includes("{}");
    const template = JSON.stringify(shape)
      .slice(1, -1)
      .replace(/[`$]/g, "\\$&")
      .replaceAll("{}", () => "${string}");
    return {
      isNested,
      pathType: isNested ? `\`${template}\`` : JSON.stringify(shape),
      coversOptional: isNested && covered?.some((other) => !other.shape.includes("{}")) === true,
      schemaNames: names.every((name) => name !== undefined) ? names : [],
    };
  });
}

function covers(shape: string, other: string): boolean {
  const [first = "", ...literals] = shape.split("{}");
  if (literals.length === 0) return shape === other;
  let position = other.startsWith(first) ? first.length : -1;
  for (const literal of literals) {
    const at = position < 0 ? -1 : other.indexOf(literal, position);
    position = at < 0 ? -1 : at + literal.length;
  }
  return position >= 0;
}
