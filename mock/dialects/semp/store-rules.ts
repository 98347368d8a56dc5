import { isDeepStrictEqual } from "node:util";
import { filterKeys } from "../../../runtime/base/json.js";
import type { NamedSchemas } from "../../../runtime/contract/schema.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import { Refusal } from "../../state/directory/refusal.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { Resource } from "../../state/resources/resource.js";
import { type AttributeMap, attributesOf, withDefaults } from "./attribute.js";
import { applyWrite, checkCombination } from "./attribute-rules.js";

const asAdministrator = { hasOpaquePassword: false, mayChange: () => true, requireMayChange: () => undefined };

/** Judges a write from any other edge, such as LDAP, as the SEMP request that would make the same change. */
export function storeRules(schemas: NamedSchemas): RecordStore["checkWrite"] {
  const known = new Map<Resource, AttributeMap>();
  return ({ resource }, record, previous, given) => {
    if (given.length === 0) return;
    const attributes = known.get(resource) ?? attributesOf(resource.collection.record, schemas);
    known.set(resource, attributes);
    const [current, next] = [withDefaults(attributes, previous ?? {}), withDefaults(attributes, record)];
    const changed = given.flatMap((name) =>
      isDeepStrictEqual(current[name], next[name]) ? [] : (attributes.get(name) ?? []),
    );
    const body = filterKeys(next, (other) =>
      changed.some(
        ({ name, requires, conflicts }) =>
          name === other || conflicts.includes(other) || (requires.includes(other) && given.includes(other)),
      ),
    );
    // The defaults inside a threshold must not stand in for members that the write left out.
    for (const { name, members } of changed) if (members) body[name] = record[name];
    try {
      checkCombination(attributes, body, current);
      applyWrite(attributes, body, current, { ...asAdministrator, kind: previous ? "update" : "create" });
    } catch (error) {
      throw error instanceof CodedError ? new Refusal("invalid", error.message) : error;
    }
  };
}
