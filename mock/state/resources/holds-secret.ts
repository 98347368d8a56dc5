import { memoizeByObject } from "../../../runtime/base/memoize.js";
import { mapSubschemas, type NamedSchemas, refName, type Schema } from "../../../runtime/contract/schema.js";

/** Whether a schema is, holds or refers to a password or a write-only value. */
export function holdsSecret(schema: Schema, schemas: NamedSchemas): boolean {
  const { isSecret, references } = outlineOf(schema);
  return isSecret || references.some((name) => namesWithSecrets(schemas).has(name));
}

/** Found backwards from the secrets, since in a large contract nearly every schema leads to every other. */
const namesWithSecrets = memoizeByObject((schemas: NamedSchemas): Set<string> => {
  const names = new Set<string>();
  const referrers = new Map<string, string[]>();
  for (const [name, schema] of Object.entries(schemas)) {
    const { isSecret, references } = outlineOf(schema);
    if (isSecret) names.add(name);
    for (const target of references) (referrers.get(target) ?? referrers.set(target, []).get(target))?.push(name);
  }
  for (const name of names) for (const referrer of referrers.get(name) ?? []) names.add(referrer);
  return names;
});

function outlineOf(top: Schema): { isSecret: boolean; references: string[] } {
  const references: string[] = [];
  const parts = [top];
  for (const schema of parts) {
    if (typeof schema !== "object") continue;
    if (schema.writeOnly === true || schema.format === "password") return { isSecret: true, references };
    if (schema.$ref !== undefined) references.push(refName(schema.$ref));
    mapSubschemas(schema, (part) => (parts.push(part), part));
  }
  return { isSecret: false, references };
}
