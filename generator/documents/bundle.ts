import { isObject, type JsonObject } from "../../runtime/json.js";
import type { Cursor } from "./cursor.js";
import { type DocumentSet, isReference } from "./document-set.js";

/** What a kind of document keeps under which keys. */
export interface Grammar {
  /** Keys whose value maps the author's own names to objects. */
  nameMaps: ReadonlySet<string>;
  /** Keys whose value is plain data, where `$ref` means nothing. */
  data: ReadonlySet<string>;
  /** Converts a member that holds a schema. Undefined for any other member. */
  schemaAt(key: string, member: Cursor, holder: Cursor): unknown;
  /** The pointer under which a reference to this target stays one. Undefined copies the target in. */
  pointerTo(target: Cursor, holder: Cursor): string | undefined;
}

/** A copy of a document that needs no other file, without `components.schemas`. Each object remembers its place. */
export function bundle(root: Cursor, grammar: Grammar, documents: DocumentSet): Cursor {
  const inlining = new Set<string>();

  function copy(cursor: Cursor, isNameMap = false): unknown {
    if (Array.isArray(cursor.value)) return cursor.standIn(cursor.items().map((item) => copy(item)));
    if (!isObject(cursor.value)) return cursor.value;
    if (isReference(cursor)) return copyReference(cursor, isNameMap);
    return cursor.standIn(copyMembers(cursor, isNameMap));
  }

  function copyMembers(cursor: Cursor, isNameMap: boolean): JsonObject {
    const members = cursor.entries().flatMap(([key, member]): [string, unknown][] => {
      if (isNameMap) return [[key, copy(member)]];
      if (key === "$ref" || key === "schemas") return [];
      if (key.startsWith("x-") || grammar.data.has(key)) return [[key, member.value]];
      return [[key, grammar.schemaAt(key, member, cursor) ?? copy(member, grammar.nameMaps.has(key))]];
    });
    return Object.fromEntries(members);
  }

  function copyReference(cursor: Cursor, isNameMap: boolean): unknown {
    const reference = cursor.get("$ref");
    const end = documents.follow(cursor);
    const target = documents.resolve(reference);
    const pointer = isNameMap ? undefined : grammar.pointerTo(target, cursor);
    const siblings = copyMembers(cursor, false);
    if (pointer !== undefined) return cursor.standIn({ $ref: pointer, ...siblings });

    if (inlining.has(target.placeKey)) reference.fail(`$ref "${reference.text()}" is inside what it points at.`);
    inlining.add(target.placeKey);
    const inlined = copy(target, isNameMap);
    inlining.delete(target.placeKey);
    return isObject(inlined) ? end.standIn({ ...inlined, ...siblings }) : inlined;
  }

  return root.holding(copy(root));
}

export function pointerOf(keys: readonly (string | number)[]): string {
  return `#${keys.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("")}`;
}
