import { didYouMean } from "../../common/input/did-you-mean.js";
import { isObject } from "../../runtime/base/json.js";
import type { Collection, Fill, Filter, Operation } from "../../runtime/contract/contract.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import type { Cursor } from "../documents/cursor.js";
import type { Reading } from "../model/reading.js";
import { queryParameters } from "./rules/listing.js";
import type { RecordView } from "./rules/record-view.js";

// Readers for what `x-livespec` says in place of a guess. Each refuses a name that the contract does not have.

export function oneOrMore(stated: Cursor): Cursor[] {
  return Array.isArray(stated.value) ? stated.items() : [stated];
}

function among(name: string, known: string[], what: string, place: Cursor): string {
  if (known.includes(name)) return name;
  const hint = didYouMean(name, known) || (known.length > 0 ? ` Use one of ${known.slice(0, 20).join(", ")}.` : "");
  return place.fail(`"${name}" is not ${what}.${hint}`);
}

/** A record that declares no fields may have any. */
export function fieldNamed(name: string, { collection, fields }: RecordView, place: Cursor): string {
  return fields.size === 0
    ? name
    : among(name, [...fields.keys()], `a field of the records in ${collection.path}`, place);
}

export function queryParameterNamed(name: string, operation: Operation, place: Cursor): string {
  const names = queryParameters(operation).map((parameter) => parameter.name);
  return among(name, names, `a query parameter of ${operation.name}`, place);
}

export function pathParameterNamed(name: string, { path }: Collection, place: Cursor): string {
  return among(name, parameterNames(path), `a parameter of ${path}`, place);
}

export function readFilter(stated: Cursor, view: RecordView): Filter {
  if (!isObject(stated.value)) return fieldNamed(stated.text(), view, stated);
  stated.allowKeys(["field", "any"]);
  const [field, any] = [stated.get("field"), stated.get("any")];
  return {
    field: fieldNamed(field.text(), view, field),
    any: any.exists ? oneOrMore(any).map((each) => each.text()) : [],
  };
}

export function readFill(stated: Cursor, pointer: string): Fill {
  if (!/^(\/|$)/.test(pointer))
    stated.failAtKey(`"${pointer}" is not a JSON Pointer. Did you mean "/${pointer.replaceAll(".", "/")}"?`);
  return stated.oneOf(["total", "hasMore", "id", "success", "message", "status"]);
}

const operationKeys = ["role", "collection", "paging", "filters", "createsIfMissing", "safe", "fills", "streamSchema"];

/** Not an error, since an earlier release passed over `x-livespec` in these places. */
export function warnOfUnusedAnnotations({ findings, documents }: Reading): void {
  for (const [all, known] of [
    [findings.operations, operationKeys],
    [findings.channels, ["sse"]],
  ] as const) {
    for (const [key, cursor] of [...all.values()].flatMap((each) => each.unused())) {
      const problem = (known as readonly string[]).includes(key)
        ? "does not apply to an operation with this role, or in this dialect, and is ignored. See livespec explain."
        : `is not a key of x-livespec here, and is ignored.${didYouMean(key, known) || ` Use ${known.join(", ")}.`}`;
      documents.warn(cursor, `"${key}" ${problem}`);
    }
  }
}
