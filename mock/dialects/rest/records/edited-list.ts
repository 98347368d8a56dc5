import { valueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { toJson } from "../../../../runtime/base/exact-json.js";
import { isObject } from "../../../../runtime/base/json.js";
import type { Attributes } from "../../../state/directory/entry.js";
import { holds, textOf } from "../listing/compare.js";
import type { RecordCall } from "./record-call.js";

/** The values of an action such as `addTag` or `removeTag` are members of a list, and not the whole of it. */
export function withEditedList(next: Attributes, previous: Attributes, { other, fields }: RecordCall): Attributes {
  const path = other?.adds ?? other?.removes;
  if (path === undefined) return next;
  const [held = [], given = []] = [previous, fields].map((each) => [valueAt(each, path) ?? []].flat());
  const isSame = (member: unknown, value: unknown): boolean =>
    isObject(value) ? toJson(member) === toJson(value) : holds(member, textOf(value));
  const edited =
    other?.adds === undefined
      ? held.filter((member) => !given.some((value) => isSame(member, value)))
      : [...held, ...given.filter((value) => !held.some((member) => isSame(member, value)))];
  return withValueAt(next, path, edited);
}
