import type { Generated } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { Guess } from "../../model/findings.js";
import { guessEach, type RecordView } from "./record-view.js";

export function guessGenerated({ collection, fields, reader }: RecordView): Record<string, Guess<Generated>> {
  const { required = [] } = reader.flat(collection.record);
  return guessEach(fields, (name, schema): Guess<Generated> | undefined => {
    if (schema.format === "date-time" && /updat|modif/i.test(name))
      return { value: "updateTime", reason: "it is a date-time named after a change" };
    if (schema.format === "date-time" && /creat/i.test(name))
      return { value: "creationTime", reason: "it is a date-time named after creation" };
    const isOtherId = name === "id" && collection.id.field !== name && required.includes(name);
    return isOtherId && schema.default === undefined
      ? { value: "random", reason: "it is an id too, so each record needs its own" }
      : undefined;
  });
}

export function guessSlugSource({ collection, fields }: RecordView): Guess<string[]> | undefined {
  if (!/slug/i.test(collection.id.field)) return undefined;
  const usual = ["title", "name"];
  const declared = usual.filter((name) => fields.has(name));
  return { value: declared.length > 0 ? declared : usual, reason: "the id is a slug" };
}

/** `customer_id` repeats `{customerId}`. The collection's operations may each call that parameter something else. */
export function guessParentFields({ collection, fields }: RecordView, paths: string[]): Record<string, Guess<string>> {
  const plain = (name: string): string => name.replace(/[_-]/g, "").toLowerCase();
  const ownIds = [collection.id.field, ...collection.id.parts];
  const candidates = [...fields.keys()].filter(
    (field) => /.id$/.test(plain(field)) && plain(field) !== "uuid" && !ownIds.includes(field),
  );
  const parameters = parameterNames(collection.path).map((name, index) => [name, index] as const);
  return guessEach(parameters, (_name, index) => {
    const spellings = [collection.path, ...paths].map((path) => plain(parameterNames(path)[index] ?? ""));
    const value = candidates.find((field) => spellings.includes(plain(field)));
    return value === undefined ? undefined : { value, reason: "it has the name of that path parameter" };
  });
}
