import { valueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { canHoldId } from "../../../../common/contract/ids.js";
import { filterKeys } from "../../../../runtime/base/json.js";
import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import { hiddenIdField } from "../../../../runtime/contract/contract.js";
import type { Attributes, Located } from "../../../state/directory/entry.js";
import type { Finder } from "./finder.js";
import type { Kind } from "./kind.js";
import { isUrl, storedOrigin } from "./record-maker.js";

const showingOf = memoizeByObject(({ collection: { id, generated = {} }, fields, resource }: Kind) => ({
  isHidden: id.field === hiddenIdField || !canHoldId(fields.at(id.field)?.schema, resource.schemas),
  urlPaths: Object.keys(generated).filter((path) => isUrl(generated[path])),
}));

/** A stored record as clients see it: with its id as the API spells it, and its own URL under the request's root. */
export function shownRecord(located: Located, kind: Kind, finder: Finder, root: string): Attributes {
  const { attributes } = located.entry;
  const { id } = kind.collection;
  const { isHidden, urlPaths } = showingOf(kind);
  let shown = isHidden ? filterKeys(attributes, (name) => name !== id.field) : attributes;
  const shownId = valueAt(shown, kind.idField);
  if (id.fullName !== undefined && !String(shownId).includes("/"))
    shown = withValueAt(shown, kind.idField, kind.fullNameOf(finder.addressOf(located)));
  else if (id.shownAt !== undefined && shownId === undefined)
    shown = withValueAt(shown, id.shownAt, attributes[id.field]);
  for (const path of urlPaths) {
    const url = valueAt(shown, path);
    if (typeof url === "string" && url.startsWith(`${storedOrigin}/`))
      shown = withValueAt(shown, path, root + url.slice(storedOrigin.length));
  }
  return shown;
}
