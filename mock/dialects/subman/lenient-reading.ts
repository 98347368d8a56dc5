import { timestampFields } from "../../../common/contract/directory-schema.js";
import { filterKeys, isObject } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { Resource } from "../../state/resources/resource.js";
import { filterPrefix } from "./filters.js";

/** What SubMan forgives before the contract's schemas judge a request. */
export function lenientReading({ method }: Operation, resource: Resource): (call: RoutedCall) => void {
  // So that what a GET or a stream gave can be written back as it is.
  const ignored = [
    ...resource.readOnlyFields.filter((name) => !resource.identityFields.includes(name)),
    ...timestampFields,
    "_url",
  ];
  if (method !== "POST") ignored.push(...resource.identityFields);
  return (call) => {
    const { query, body } = call;
    // R9 lets a filter repeat.
    if (query.size > 0)
      call.query = new Map(
        [...query].map(([name, values]) => [name, name.startsWith(filterPrefix) ? values.slice(0, 1) : values]),
      );
    if (isObject(body)) call.body = filterKeys(body, (name) => !ignored.includes(name));
    // The id or a copied record may supply a required field, so the whole record is checked for those later.
    call.isPartial = true;
  };
}
