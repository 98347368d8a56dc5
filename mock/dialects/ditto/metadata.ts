import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject, pointerKeys, preview, setOwn, unwrap } from "../../../runtime/base/json.js";
import { isNestedOver, maxBodyDepth, overflowProblem, pathToOverflow } from "../../../runtime/base/json-limits.js";
import { parseJsonOrKeep } from "../../../runtime/wire/coerce.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import type { Call } from "./call.js";
import { maxThingBytes, tooLarge } from "./limits.js";
import { type Pointer, withValueAt } from "./pointer.js";
import { headerOf } from "./request-options.js";

export const metadataHeaders = ["put-metadata", "delete-metadata"];

const maxKeys = 100;

interface Edit {
  /** From the Thing's root, or from each leaf. */
  keys: Pointer;
  isForLeaves: boolean;
  /** Undefined deletes. */
  value: unknown;
}

/** What a write's headers ask for. Those for each leaf come first, so that an exact key wins. */
export function metadataEditsOf({ request, pointer }: Call): Edit[] {
  const [put, deleted] = metadataHeaders.map((name) => headerOf(request, name));
  if (put !== undefined && deleted !== undefined) throw invalid("put-metadata", "cannot go with delete-metadata");
  const header = put === undefined ? "delete-metadata" : "put-metadata";
  const entries =
    put === undefined ? (deleted?.split(",") ?? []).map((key) => ({ key, value: undefined })) : parse(put);
  if (entries.length > maxKeys) throw invalid(header, `has over ${maxKeys} keys`);
  const edits = entries.map(({ key, value }): Edit => {
    const keys = pointerKeys(key.trim().replace(/^\/?/, "/"));
    if (keys.includes("") || keys.length > maxBodyDepth)
      throw invalid(header, `has the key ${preview(key)}, which must be 1 to ${maxBodyDepth} names, none empty`);
    const isForLeaves = put !== undefined && keys.length === 2 && keys[0] === "*";
    if (keys.includes("*", isForLeaves ? 1 : 0))
      throw invalid(header, `has the key ${preview(key)}, but the only wildcard supported is put-metadata's */name`);
    if (isForLeaves) return { keys: keys.slice(1), isForLeaves, value };
    const isFromRoot = pointer.every((name, index) => keys[index] === name);
    return { keys: isFromRoot ? keys : [...pointer, ...keys], isForLeaves, value };
  });
  return edits.sort((a, b) => Number(b.isForLeaves) - Number(a.isForLeaves));
}

function parse(text: string): { key: string; value: unknown }[] {
  if (isNestedOver(text, maxBodyDepth)) throw invalid("put-metadata", `is nested over ${maxBodyDepth} levels deep`);
  const entries = parseJsonOrKeep(text);
  if (!Array.isArray(entries)) throw invalid("put-metadata", `must be a JSON array, but is ${preview(text)}`);
  return entries.map((entry: unknown, index) => {
    if (!isObject(entry) || typeof entry.key !== "string" || entry.value === undefined)
      throw invalid(`put-metadata[${index}]`, `must have a text as key, and a value, but is ${preview(entry)}`);
    if (pathToOverflow(entry.value)) throw invalid(`put-metadata[${index}].value`, overflowProblem);
    return { key: entry.key, value: entry.value };
  });
}

function invalid(header: string, problem: string): CodedError {
  return new CodedError(400, "header.invalid", `header.${header} ${problem}`);
}

/** `written` has the shape of a Thing, and only what the request wrote. */
export function applyEdits(metadata: unknown, edits: Edit[], written: JsonObject): unknown {
  // A short header could otherwise be copied into gigabytes.
  const perLeaf = edits.reduce((sum, { isForLeaves, value }) => sum + (isForLeaves ? toJson(value).length + 5 : 0), 0);
  const added = perLeaf && perLeaf * countLeaves(written);
  if (added > maxThingBytes) throw tooLarge(added);
  return edits.reduce((current, edit) => {
    if (edit.isForLeaves) return onLeaves(current, written, edit);
    const isAbsent = edit.value === undefined && unwrap(current, edit.keys) === undefined;
    return isAbsent ? current : withValueAt(current, edit.keys, edit.value);
  }, metadata);
}

function countLeaves(value: unknown): number {
  return isObject(value) ? Object.values(value).reduce<number>((sum, each) => sum + countLeaves(each), 0) : 1;
}

function onLeaves(metadata: unknown, written: unknown, edit: Edit): unknown {
  if (!isObject(written)) return withValueAt(metadata, edit.keys, edit.value);
  const next: JsonObject = isObject(metadata) ? { ...metadata } : {};
  for (const [name, member] of Object.entries(written)) {
    const below = onLeaves(getOwn(next, name), member, edit);
    if (below !== undefined) setOwn(next, name, below);
  }
  return Object.keys(next).length > 0 ? next : metadata;
}

/** The metadata of a part goes when the part does. */
export function withoutRemovedParts(metadata: unknown, before: unknown, after: unknown): unknown {
  if (!isObject(metadata) || !isObject(before) || before === after) return metadata;
  const kept = Object.entries(metadata).flatMap(([name, value]) => {
    const [old, current] = [getOwn(before, name), unwrap(after, [name])];
    if (old === undefined) return [[name, value] as const];
    const rest = current === undefined ? undefined : withoutRemovedParts(value, old, current);
    return rest === undefined ? [] : [[name, rest] as const];
  });
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}
