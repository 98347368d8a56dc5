import { formatCount, maxNesting, tooDeep } from "../../common/input/input-limits.js";
import { isObject, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { maxCopiesFor, weightOf } from "./contract-limits.js";
import { type Cursor, Flaw } from "./cursor.js";
import { type DocumentSet, isReference } from "./document-set.js";
import { BrokenReference } from "./find-target.js";
import { failAtLimit } from "./problems.js";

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
  /** Whether what these keys lead to is served, so that a broken reference there is fatal. */
  isServed(keys: readonly string[]): boolean;
}

/** A copy of a document that needs no other file, without `components.schemas`. Each object remembers its place. */
export function bundle(root: Cursor, grammar: Grammar, documents: DocumentSet): Cursor {
  const inlining = new Set<string>();
  let copies = 0;
  let depth = 0;
  const keys: string[] = [];

  /** Undefined for a reference that cannot be followed. */
  function copy(cursor: Cursor, isNameMap = false): unknown {
    if (typeof cursor.value !== "object" || cursor.value === null) return cursor.value;
    if (++depth > maxNesting) failAtLimit(cursor, `with references written out, ${tooDeep}`);
    try {
      if (isReference(cursor)) return copyReference(cursor, isNameMap);
      if (!Array.isArray(cursor.value)) return cursor.standIn(copyMembers(cursor, isNameMap));
      const items = cursor.items().map((item) => copy(item));
      return cursor.standIn(items.filter((item) => item !== undefined));
    } catch (error) {
      if (!(error instanceof Flaw)) throw error;
      if (error instanceof BrokenReference && grammar.isServed(keys)) documents.problems.refuse(error);
      else documents.problems.forgive(error, "It is left out.");
      return undefined;
    } finally {
      depth--;
    }
  }

  function copyMembers(cursor: Cursor, isNameMap: boolean): JsonObject {
    const members: JsonObject = {};
    for (const key of Object.keys(cursor.object())) {
      keys.push(key);
      const copied = isNameMap ? copy(cursor.get(key)) : copyField(key, cursor);
      keys.pop();
      if (copied !== undefined) setOwn(members, key, copied);
    }
    return members;
  }

  function copyField(key: string, holder: Cursor): unknown {
    const member = holder.get(key);
    if (key.startsWith("x-") || grammar.data.has(key)) return member.value;
    if (key === "$ref" || key === "schemas") return undefined;
    return grammar.schemaAt(key, member, holder) ?? copy(member, grammar.nameMaps.has(key));
  }

  function copyReference(cursor: Cursor, isNameMap: boolean): unknown {
    const reference = cursor.get("$ref");
    const end = documents.follow(cursor);
    const target = documents.resolve(reference);
    const pointer = isNameMap ? undefined : grammar.pointerTo(target, cursor);
    const siblings = copyMembers(cursor, false);
    if (pointer !== undefined) return cursor.standIn({ $ref: pointer, ...siblings });

    if (inlining.has(target.placeKey))
      throw new Flaw(reference, `$ref "${reference.text()}" is inside what it points at.`);
    if ((copies += weightOf(target.value)) > maxCopiesFor(documents.bytes))
      failAtLimit(
        reference,
        `$ref "${reference.text()}" takes the document past its limit of ${formatCount(maxCopiesFor(documents.bytes))} copied values.`,
      );
    inlining.add(target.placeKey);
    const inlined = copy(target, isNameMap);
    inlining.delete(target.placeKey);
    return isObject(inlined) ? end.standIn({ ...inlined, ...siblings }) : inlined;
  }

  return root.holding(copy(root) ?? {});
}

/** In an OpenAPI or Swagger document, the paths are served, though not what only documents them. */
export function isInOperation([first, ...rest]: readonly string[]): boolean {
  const isAside = (key: string): boolean => /^(examples|links|callbacks|description|externalDocs|x-.*)$/.test(key);
  return (first ?? "paths") === "paths" && !rest.some(isAside);
}

export function pointerOf(keys: readonly (string | number)[]): string {
  return `#${keys.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("")}`;
}
