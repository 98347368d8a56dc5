import type { Collection } from "../../runtime/contract/contract.js";
import { fillTemplate, parameterNames } from "../../runtime/contract/path-template.js";
import { refName } from "../../runtime/contract/schema.js";

export interface FixtureType {
  /** The collection's URL path as a string literal type, or as a template literal type when it is nested. */
  pathType: string;
  isNested: boolean;
  schemaName: string | undefined;
}

export function fixtureTypes(collections: Collection[]): FixtureType[] {
  return collections.map(({ path, record }) => {
    const isNested = parameterNames(path).length > 0;
    const template = fillTemplate(JSON.stringify(path).slice(1, -1).replace(/[`$]/g, "\\$&"), () => "${string}");
    return {
      isNested,
      pathType: isNested ? `\`${template}\`` : JSON.stringify(path),
      schemaName: typeof record === "object" && record.$ref !== undefined ? refName(record.$ref) : undefined,
    };
  });
}
