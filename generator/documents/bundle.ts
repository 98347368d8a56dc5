import { formatCount, maxNesting, tooDeep } from "../../common/input/input-limits.js";
import { isObject, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { maxCopiesFor, weightOf } from "./contract-limits.js";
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
  let copies = 0;
  let depth = 0;

  function copy(cursor: Cursor, isNameMap = false): unknown {
    if (typeof cursor.value !== "object" || cursor.value === null) return cursor.value;
    if (++depth > maxNesting) cursor.fail(`with references written out, ${tooDeep}`);
    const copied = isReference(cursor)
      ? copyReference(cursor, isNameMap)
      : cursor.standIn(
          Array.isArray(cursor.value) ? cursor.items().map((item) => copy(item)) : copyMembers(cursor, isNameMap),
        );
    depth--;
    return copied;
  }

  function copyMembers(cursor: Cursor, isNameMap: boolean): JsonObject {
    const members: JsonObject = {};
    for (const key of Object.keys(cursor.object())) {
      const member = cursor.get(key);
      if (isNameMap) setOwn(members, key, copy(member));
      else if (key.startsWith("x-") || grammar.data.has(key)) setOwn(members, key, member.value);
      else if (key !== "$ref" && key !== "schemas")
        setOwn(members, key, grammar.schemaAt(key, member, cursor) ?? copy(member, grammar.nameMaps.has(key)));
    }
    return members;
  }

  function copyReference(cursor: Cursor, isNameMap: boolean): unknown {
    const reference = cursor.get("$ref");
    const end = documents.follow(cursor);
    const target = documents.resolve(reference);
    const pointer = isNameMap ? undefined : grammar.pointerTo(target, cursor);
    const siblings = copyMembers(cursor, false);
    if (pointer !== undefined) return cursor.standIn({ $ref: pointer, ...siblings });

    if (inlining.has(target.placeKey)) reference.fail(`$ref "${reference.text()}" is inside what it points at.`);
    if ((copies += weightOf(target.value)) > maxCopiesFor(documents.bytes))
      reference.fail(
        `$ref "${reference.text()}" takes the document past its limit of ${formatCount(maxCopiesFor(documents.bytes))} copied values.`,
      );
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
