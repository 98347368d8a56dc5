import type * as Syntax from "typescript";
import { type NamedSchemas, refName, type Schema } from "../../runtime/contract/schema.js";
import { groupBy } from "../model/look-ups.js";
import { Names, typeName } from "../model/names.js";
import { ts } from "./type-libraries.js";

/**
 * A member of `components` cannot mention itself outside an object's field, as a list of such lists does. A type
 * alias can, so each such schema moves into one. Returns the aliases.
 */
export function aliasRecursiveTypes(members: Syntax.PropertySignature[], schemas: NamedSchemas): Syntax.Node[] {
  const names = new Names();
  const recursive = namesInCycles(schemas);
  const aliases = new Map(recursive.map((name) => [name, names.claim(`Recursive${typeName(name)}`)]));
  if (aliases.size === 0) return [];
  const aliasFor = (key: Syntax.Node): string | undefined =>
    ts.isIdentifier(key) || ts.isStringLiteral(key) ? aliases.get(key.text) : undefined;

  const useAliases = (node: Syntax.Node): Syntax.Node => {
    const alias =
      ts.isIndexedAccessTypeNode(node) && ts.isLiteralTypeNode(node.indexType)
        ? aliasFor(node.indexType.literal)
        : undefined;
    return alias === undefined
      ? ts.visitEachChild(node, useAliases, undefined)
      : ts.factory.createTypeReferenceNode(alias);
  };
  return members.flatMap((member) => {
    const alias = aliasFor(member.name);
    if (alias === undefined || !member.type) return [];
    const declaration = ts.factory.createTypeAliasDeclaration(
      undefined,
      alias,
      undefined,
      useAliases(member.type) as Syntax.TypeNode,
    );
    Object.assign(member, { type: ts.factory.createTypeReferenceNode(alias) });
    return declaration;
  });
}

function namesInCycles(schemas: NamedSchemas): string[] {
  const mentions = new Map(Object.keys(schemas).map((name) => [name, new Set(mentionsOutsideFields(schemas[name]))]));
  const edges = [...mentions].flatMap(([from, targets]) => [...targets].map((to) => ({ from, to })));
  const incoming = groupBy(edges, ({ to }) => to);
  // Peel off what leads to no cycle, which is nearly everything, so that the search below stays short.
  const ends = [...mentions].filter(([, targets]) => targets.size === 0).map(([name]) => name);
  for (const end of ends) {
    for (const { from } of incoming.get(end) ?? []) {
      const targets = mentions.get(from);
      if (targets?.delete(end) && targets.size === 0) ends.push(from);
    }
  }
  return [...mentions.keys()].filter((name) => {
    const reached = new Set(mentions.get(name));
    for (const each of reached) for (const next of mentions.get(each) ?? []) reached.add(next);
    return reached.has(name);
  });
}

function mentionsOutsideFields(schema: Schema | undefined): string[] {
  if (typeof schema !== "object") return [];
  const parts = [
    schema.items,
    schema.unevaluatedItems as Schema | undefined,
    schema.prefixItems as Schema[] | undefined,
    schema.allOf,
    schema.anyOf,
    schema.oneOf,
  ].flat();
  return [...(schema.$ref === undefined ? [] : [refName(schema.$ref)]), ...parts.flatMap(mentionsOutsideFields)];
}
