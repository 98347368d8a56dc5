import { nounOf } from "../../../common/contract/words.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import type { Catalog } from "./caller.js";
import { refOf, routeOf } from "./homes.js";
import { idFields } from "./marks.js";
import { subjectOf } from "./named-values.js";

/** The top-level collections elsewhere whose records a template's last parameter may name, by its noun or schema. */
export function kinOf(template: string, { collections }: Catalog): Collection[] {
  const record = refOf(collections.find(({ itemPath }) => routeOf(itemPath) === routeOf(template))?.record);
  const subject = subjectOf(parameterNames(template).at(-1) ?? "");
  return collections.filter(
    (each) =>
      isTopLevel(each) &&
      each.operations.create !== undefined &&
      routeOf(each.itemPath) !== routeOf(template) &&
      ((subject !== "" && nounOf(each.segment) === subject) ||
        (record !== undefined &&
          refOf(each.record) === record &&
          !/^id$/i.test(parameterNames(template).at(-1) ?? ""))),
  );
}

/** The fields and required query parameters of an operation that take the id of a top-level collection's record. */
export function referencesOf(
  operation: Operation,
  catalog: Catalog,
): { name: string; schema: Schema; collection: Collection }[] {
  const { collections } = catalog;
  const own = collections.find(({ envelopes }) => Object.hasOwn(envelopes, operation.name));
  const { properties = {}, required = [] } = catalog.fieldsSchema(operation, catalog.requestKeys(operation));
  const wanted = [
    ...Object.entries(properties)
      .filter(([name]) => required.includes(name))
      .map(([name, schema]) => ({ name, schema })),
    ...operation.parameters.filter((each) => each.in === "query" && each.required),
  ];
  return wanted.flatMap(({ name, schema }) => {
    const path = getOwn({ ...own?.links, ...own?.foreignKeys }, name);
    const isMeant = (each: Collection): boolean =>
      path === undefined ? idFields.test(name) && nounOf(each.segment) === subjectOf(name) : each.path === path;
    const collection = collections.find((each) => each.path !== own?.path && isTopLevel(each) && isMeant(each));
    return collection ? { name, schema, collection } : [];
  });
}

function isTopLevel({ path, segment }: Collection): boolean {
  return segment !== "" && parameterNames(path).length === 0;
}
