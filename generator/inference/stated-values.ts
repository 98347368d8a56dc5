import { fieldPathOf } from "../../common/contract/field-path.js";
import { didYouMean } from "../../common/input/did-you-mean.js";
import { isObject } from "../../runtime/base/json.js";
import {
  type Collection,
  type FieldPath,
  type Fill,
  type Filter,
  filterMatches,
  type Operation,
  pageFills,
} from "../../runtime/contract/contract.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import type { Cursor } from "../documents/cursor.js";
import type { Reading } from "../model/reading.js";
import type { RecordFields } from "../../common/contract/record-fields.js";
import type { RecordView } from "./rules/record-view.js";

// Readers for what `x-livespec` says in place of a guess. Each refuses a name that the contract does not have.

export function oneOrMore(stated: Cursor): Cursor[] {
  return Array.isArray(stated.value) ? stated.items() : [stated];
}

export function among(name: string, known: string[], what: string, place: Cursor): string {
  if (known.includes(name)) return name;
  const hint = didYouMean(name, known) || (known.length > 0 ? ` Use one of ${known.slice(0, 20).join(", ")}.` : "");
  return place.fail(`"${name}" is not ${what}.${hint}`);
}

/** A nested field is written as `metadata.name` or as a JSON Pointer. */
export function findField(name: string, fields: RecordFields): FieldPath | undefined {
  return (fields.at(name) ?? fields.at(fieldPathOf(name.split("."))))?.path;
}

/** A record that declares no fields may have any. */
export function fieldNamed(name: string, { collection, fields }: RecordView, place: Cursor): FieldPath {
  if (fields.top.length === 0) return name;
  const known = (name.includes(".") ? fields.all : fields.top).map(({ keys }) => keys.join("."));
  return findField(name, fields) ?? among(name, known, `a field of the records in ${collection.path}`, place);
}

export function fieldsNamed(stated: Cursor, view: RecordView): FieldPath[] {
  return stated.value === false ? [] : oneOrMore(stated).map((each) => fieldNamed(each.text(), view, each));
}

export function pathParameterNamed(name: string, { path }: Pick<Collection, "path">, place: Cursor): string {
  return among(name, parameterNames(path), `a parameter of ${path}`, place);
}

export function readFilter(stated: Cursor, view: RecordView): Filter {
  if (!isObject(stated.value)) return fieldNamed(stated.text(), view, stated);
  stated.allowKeys(["field", "match", "any", "default"]);
  const [field, any, fallback] = [stated.get("field"), stated.get("any"), stated.get("default")];
  const match = stated.get("match").exists ? stated.get("match").oneOf(filterMatches) : undefined;
  const needsField = field.exists || (match !== "selector" && match !== "contains");
  return {
    ...(needsField && { field: fieldNamed(field.text(), view, field) }),
    ...(match && { match }),
    ...(any.exists && { any: oneOrMore(any).map((each) => each.text()) }),
    ...(fallback.exists && { default: String(fallback.value) }),
  };
}

export function readFill(stated: Cursor, place: string, operation: Operation, headers: string[]): Fill {
  if (!/^(\/|$)/.test(place) && !headers.includes(place))
    stated.failAtKey(
      `"${place}" is not a JSON Pointer, or a header of this response. Did you mean "/${place.replaceAll(".", "/")}"?`,
    );
  const parameters = parameterNames(operation.path).map((name) => `path.${name}` as const);
  return stated.oneOf([...pageFills, "id", "success", "message", "status", "request", ...parameters]);
}

const operationKeys = [
  ...["role", "collection", "field", "paging", "filters", "sort", "inputs", "outputs", "sets", "stamps", "counter"],
  ...[
    "createsIfMissing",
    "merges",
    "adds",
    "removes",
    "copies",
    "takesName",
    "safe",
    "conditional",
    "idempotencyKey",
    "fills",
    "stream",
    "watch",
    "resumes",
    "streamSchema",
  ],
];

/** Not an error, since an earlier release passed over `x-livespec` in these places. */
export function warnOfUnusedAnnotations({ findings, documents }: Reading): void {
  for (const [all, known] of [
    [findings.operations, operationKeys],
    [findings.channels, ["sse", "transports"]],
    [
      findings.messages,
      ["collection", "on", "when", "record", "fields", "kinds", "parameters", "headers", "key", "bindings", "events"],
    ],
  ] as const) {
    for (const [key, cursor] of [...all.values()].flatMap((each) => each.unused())) {
      const problem = (known as readonly string[]).includes(key)
        ? "does not apply to an operation with this role, or in this dialect, and is ignored. See livespec explain."
        : `is not a key of x-livespec here, and is ignored.${didYouMean(key, known) || ` Use ${known.join(", ")}.`}`;
      documents.warn(cursor, `"${key}" ${problem}`);
    }
  }
}
