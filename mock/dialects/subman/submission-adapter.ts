import { timestampFields } from "../../../common/contract/directory-schema.js";
import { filterKeys, isObject } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import type { Submission } from "../../../runtime/http/server-options.js";
import type { Resource } from "../../state/resources/resource.js";
import { filterPrefix } from "./filters.js";

/** What SubMan forgives before the contract's schemas judge a request. */
export function submissionAdapter({ method }: Operation, resource: Resource): (given: Submission) => Submission {
  // So that what a GET or a stream gave can be written back as it is.
  const ignored = [
    ...resource.readOnlyFields.filter((name) => !resource.identityFields.includes(name)),
    ...timestampFields,
    "_url",
  ];
  if (method !== "POST") ignored.push(...resource.identityFields);
  return ({ query, body }) => ({
    // R9 lets a filter repeat.
    query:
      query.size === 0
        ? query
        : new Map(
            [...query].map(([name, values]) => [name, name.startsWith(filterPrefix) ? values.slice(0, 1) : values]),
          ),
    body: isObject(body) ? filterKeys(body, (name) => !ignored.includes(name)) : body,
    // The id or a copied record may supply a required field, so the whole record is checked for those later.
    partial: true,
  });
}
