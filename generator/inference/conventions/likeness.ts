import { RecordFields } from "../../../common/contract/record-fields.js";
import { nounOf, wordsInName } from "../../../common/contract/words.js";
import { type NamedSchemas, refName, type Schema } from "../../../runtime/contract/schema.js";

/** The name of the schema that a `$ref` points at, also where it is one of several that a value may fit. */
export function nameOfSchema(schema: Schema | undefined): string | undefined {
  if (typeof schema !== "object") return undefined;
  return schema.$ref === undefined
    ? nameOfSchema((schema.allOf ?? schema.anyOf ?? schema.oneOf)?.[0])
    : refName(schema.$ref);
}

export function isSameSchema(a: Schema | undefined, b: Schema | undefined): boolean {
  const name = nameOfSchema(a);
  return name === undefined
    ? typeof a === "object" && JSON.stringify(a) === JSON.stringify(b)
    : name === nameOfSchema(b);
}

/** The share of the fields of `part` that `whole` has too, in any case style. 0 when it has none. */
export function shareOf(part: Schema | undefined, whole: Schema | undefined, schemas: NamedSchemas): number {
  const [{ top }, others] = [RecordFields.of(part, schemas), RecordFields.of(whole, schemas)];
  return top.filter(({ path }) => others.named(path)).length / Math.max(top.length, 1);
}

/** Whether two schemas may describe one record: one of them has nearly all that the other has. */
export function isSameRecord(a: Schema | undefined, b: Schema | undefined, schemas: NamedSchemas): boolean {
  if (isSameSchema(a, b)) return true;
  const [nameA, nameB] = [a, b].map((each) => nameOfSchema(each)).map((name) => name && wordsInName(name).map(nounOf));
  const views = /^(full|simpl|minimal|summar|detail|short|compact|public|privat|respons|bas|item|dto|view|nullabl)$/;
  const core = (words: string[]): string => words.filter((word) => !views.test(word)).join();
  // `IssueComment` and `CommitComment` have most fields in common, and are two things.
  const needed = nameA && nameB && core(nameA) !== core(nameB) ? 0.95 : 0.7;
  return Math.max(shareOf(a, b, schemas), shareOf(b, a, schemas)) >= needed;
}
