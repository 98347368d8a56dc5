import { exec, type JsonValue } from "jsonpath-rfc9535";
import { InputError } from "../../common/input/input-error.js";
import { formatCount, maxNesting, tooDeep } from "../../common/input/input-limits.js";
import { getOwn, isDeeperThan, isObject, type JsonObject, messageOf, setOwn } from "../../runtime/base/json.js";
import { maxCopiesFor, weightOf } from "./contract-limits.js";
import type { Cursor } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";

interface Target {
  value: unknown;
  holder: unknown;
  key: string | number | undefined;
  depth: number;
}

/** Applies an OpenAPI Overlay 1.0 to the documents in place. */
export function applyOverlay(overlay: Cursor, roots: Cursor[], documents: DocumentSet): void {
  if (!overlay.get("overlay").exists) overlay.fail('this is not an overlay: it has no "overlay" key.');
  documents.resolveAgainst(overlay, roots);
  // YAML aliases share one object, and an action must change only the place that it targets.
  for (const root of roots) Object.assign(root.object(), copyOf(root));
  applyActions(overlay, roots, (cursor, message) => documents.warn(cursor, message));
}

/** Without the checks and warnings that a user's overlay gets. */
export function applyActions(
  overlay: Cursor,
  roots: Cursor[],
  warn: (cursor: Cursor, message: string) => void = () => undefined,
): void {
  const maxCopies = maxCopiesFor(roots.reduce((bytes, { source }) => bytes + source.text.length, 0));
  let copies = 0;
  for (const action of overlay.get("actions").items()) {
    const expression = action.get("target");
    const { value: change } = action.get("update");
    const weight = weightOf(change);
    const charge = ({ depth }: Target): void => {
      if (isDeeperThan(change, Math.max(0, maxNesting - depth))) action.fail(`with this update, ${tooDeep}`);
      if ((copies += weight) > maxCopies)
        action.fail(
          `this action takes the overlay past its limit of ${formatCount(maxCopies)} selected or added values.`,
        );
    };
    const targets = roots.flatMap((root) => select(root, expression, charge));
    if (targets.length === 0) warn(expression, `the target ${expression.text()} matches nothing.`);

    if (action.get("remove").flag()) remove(targets);
    else if (action.get("update").exists) for (const target of targets) update(target, action.get("update"));
    else warn(action, 'an action with neither "update" nor "remove" does nothing.');
  }
}

function select(root: Cursor, expression: Cursor, charge: (target: Target) => void): Target[] {
  const query = expression.text();
  const targets: Target[] = [];
  try {
    exec(root.value as JsonValue, query, (value, escapedPath) => {
      const path = escapedPath.map((key) => (typeof key === "string" ? unescapeKey(key) : key));
      const target = { value, holder: root.at(path.slice(0, -1)).value, key: path.at(-1), depth: path.length };
      charge(target);
      targets.push(target);
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    expression.fail(`the target is not valid JSONPath: ${messageOf(error)}`);
  }
  return targets;
}

/** The library gives keys as they stand in a normalised path. */
function unescapeKey(key: string): string {
  if (!key.includes("\\")) return key;
  return JSON.parse(
    `"${key.replace(/\\.|"/g, (match) => (match === "\\'" ? "'" : match === '"' ? '\\"' : match))}"`,
  ) as string;
}

function remove(targets: Target[]): void {
  // The highest index goes first, so that the others stay true.
  const indexOf = ({ key }: Target): number => (typeof key === "number" ? key : 0);
  for (const { holder, key } of targets.toSorted((a, b) => indexOf(b) - indexOf(a))) {
    if (Array.isArray(holder)) holder.splice(Number(key), 1);
    else if (isObject(holder) && key !== undefined) Reflect.deleteProperty(holder, key);
  }
}

function update({ value, holder, key }: Target, change: Cursor): void {
  if (Array.isArray(value)) value.push(...[copyOf(change)].flat());
  else if (isObject(value)) merge(value, change);
  else Reflect.set(holder as object, key ?? "", copyOf(change));
}

function merge(target: JsonObject, change: Cursor): void {
  for (const [key, member] of change.entries()) {
    const existing = getOwn(target, key);
    if (isObject(existing) && isObject(member.value)) merge(existing, member);
    else if (Array.isArray(existing) && Array.isArray(member.value)) existing.push(...member.items().map(copyOf));
    else setOwn(target, key, copyOf(member));
  }
}

function copyOf(cursor: Cursor): unknown {
  if (Array.isArray(cursor.value)) return cursor.standIn(cursor.items().map(copyOf));
  if (!isObject(cursor.value)) return cursor.value;
  return cursor.standIn(Object.fromEntries(cursor.entries().map(([key, member]) => [key, copyOf(member)])));
}
