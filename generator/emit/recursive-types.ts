import ts from "typescript";
import { type NamedSchemas, refName, type Schema } from "../../runtime/contract/schema.js";
import { Names, typeName } from "../model/names.js";

/**
 * A member of `components` cannot mention itself outside an object's field, as a list of such lists does. A type
 * alias can, so each such schema moves into one.
 */
export function aliasRecursiveTypes(nodes: ts.Node[], schemas: NamedSchemas): ts.Node[] {
  const names = new Names();
  const recursive = Object.keys(schemas).filter((name) => mentionsItself(name, schemas));
  const aliases = new Map(recursive.map((name) => [name, names.claim(`Recursive${typeName(name)}`)]));
  if (aliases.size === 0) return nodes;
  const aliasFor = (key: ts.Node): string | undefined =>
    ts.isIdentifier(key) || ts.isStringLiteral(key) ? aliases.get(key.text) : undefined;

  const useAliases = (node: ts.Node): ts.Node => {
    const alias =
      ts.isIndexedAccessTypeNode(node) && ts.isLiteralTypeNode(node.indexType)
        ? aliasFor(node.indexType.literal)
        : undefined;
    return alias === undefined
      ? ts.visitEachChild(node, useAliases, undefined)
      : ts.factory.createTypeReferenceNode(alias);
  };
  const declarations = schemaMembers(nodes).flatMap((member) => {
    const alias = aliasFor(member.name);
    if (alias === undefined || !member.type) return [];
    const declaration = ts.factory.createTypeAliasDeclaration(
      undefined,
      alias,
      undefined,
      useAliases(member.type) as ts.TypeNode,
    );
    Object.assign(member, { type: ts.factory.createTypeReferenceNode(alias) });
    return declaration;
  });
  return [...nodes, ...declarations];
}

function schemaMembers(nodes: ts.Node[]): ts.PropertySignature[] {
  const components = nodes.filter(ts.isInterfaceDeclaration).find(({ name }) => name.text === "components");
  const schemas = components?.members
    .filter(ts.isPropertySignature)
    .find(({ name }) => ts.isIdentifier(name) && name.text === "schemas");
  return schemas?.type && ts.isTypeLiteralNode(schemas.type) ? schemas.type.members.filter(ts.isPropertySignature) : [];
}

function mentionsItself(name: string, schemas: NamedSchemas): boolean {
  const reached = new Set(mentionsOutsideFields(schemas[name]));
  for (const each of reached) for (const next of mentionsOutsideFields(schemas[each])) reached.add(next);
  return reached.has(name);
}

function mentionsOutsideFields(schema: Schema | undefined): string[] {
  if (typeof schema !== "object") return [];
  const parts = [
    schema.items,
    schema.prefixItems as Schema[] | undefined,
    schema.allOf,
    schema.anyOf,
    schema.oneOf,
  ].flat();
  return [...(schema.$ref === undefined ? [] : [refName(schema.$ref)]), ...parts.flatMap(mentionsOutsideFields)];
}
