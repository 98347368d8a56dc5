import type { PropertySignature, TypeNode } from "typescript";
import { groupBy } from "../model/look-ups.js";
import { library, ts } from "./type-libraries.js";

const { NEVER, UNKNOWN } = library;

export const anyObject = ts.factory.createKeywordTypeNode(ts.SyntaxKind.ObjectKeyword);
export const anyFields = library.tsRecord(library.STRING, UNKNOWN);
export const noFields = library.tsRecord(library.STRING, NEVER);
/** Beside an optional field, `unknown` would leave `undefined` in its type. */
export const anyDefined = ts.factory.createUnionTypeNode([ts.factory.createTypeLiteralNode([]), library.NULL]);

export function union(types: TypeNode[]): TypeNode {
  const members = [...new Set(types)].filter((type) => type !== NEVER);
  return members.includes(UNKNOWN) ? UNKNOWN : library.tsUnion(members);
}

/** Slower than `union`, since it compares the members as text. */
export function distinctUnion(types: TypeNode[]): TypeNode {
  const members = types.flatMap((type) => (ts.isUnionTypeNode(type) && types.length > 1 ? type.types : type));
  const textOf = (type: TypeNode): string =>
    members.length > 1 ? library.astToString(type, { formatOptions: { removeComments: true } }) : "";
  return union([...groupBy(members, textOf).values()].flatMap((same) => same.slice(0, 1)));
}

export function intersection(types: TypeNode[]): TypeNode {
  const members = [...new Set(types)].filter((type) => type !== UNKNOWN);
  if (members.includes(NEVER)) return NEVER;
  return members.length === 0 ? UNKNOWN : library.tsIntersection(members);
}

export function field(name: string, type: TypeNode, isRequired: boolean, isReadonly = false): PropertySignature {
  return ts.factory.createPropertySignature(
    library.tsModifiers({ readonly: isReadonly }),
    library.tsPropertyIndex(name),
    isRequired ? undefined : library.QUESTION_TOKEN,
    type,
  );
}
