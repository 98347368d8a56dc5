import { valueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { canHoldId } from "../../../../common/contract/ids.js";
import { filterKeys } from "../../../../runtime/base/json.js";
import { hiddenIdField } from "../../../../runtime/contract/contract.js";
import type { Attributes, Located } from "../../../state/directory/entry.js";
import type { Finder } from "./finder.js";
import type { Kind } from "./kind.js";
import { isUrl, storedOrigin } from "./record-maker.js";

/** A stored record as clients see it: with its id as the API spells it, and its own URL on the mock's origin. */
export function shownRecord(located: Located, kind: Kind, finder: Finder, origin: string): Attributes {
  const { attributes } = located.entry;
  const { id, generated = {} } = kind.collection;
  const isHidden = id.field === hiddenIdField || !canHoldId(kind.fields.at(id.field)?.schema, kind.resource.schemas);
  let shown = isHidden ? filterKeys(attributes, (name) => name !== id.field) : attributes;
  const shownId = valueAt(shown, kind.idField);
  if (id.fullName !== undefined && !String(shownId).includes("/"))
    shown = withValueAt(shown, kind.idField, kind.fullNameOf(finder.addressOf(located)));
  else if (id.shownAt !== undefined && shownId === undefined)
    shown = withValueAt(shown, id.shownAt, attributes[id.field]);
  for (const [path, how] of Object.entries(generated)) {
    const url = isUrl(how) ? valueAt(shown, path) : undefined;
    if (typeof url === "string" && url.startsWith(`${storedOrigin}/`))
      shown = withValueAt(shown, path, origin + url.slice(storedOrigin.length));
  }
  return shown;
}
