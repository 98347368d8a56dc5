import { formatCount, maxNesting, tooDeep } from "../../common/input/input-limits.js";
import { getOwn, isDeeperThan, isObject, type JsonObject, setOwn } from "../../runtime/base/json.js";
import { maxCopiesFor, weightOf } from "./contract-limits.js";
import type { Cursor } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";
import { failAtLimit, type Problems } from "./problems.js";
import { select, type Selected } from "./select-nodes.js";

/** Applies an OpenAPI Overlay 1.0 or 1.1 to the documents in place. */
export function applyOverlay(overlay: Cursor, roots: Cursor[], documents: DocumentSet): void {
  if (!overlay.get("overlay").exists) overlay.fail('this is not an overlay: it has no "overlay" key.');
  documents.resolveAgainst(overlay, roots);
  // YAML aliases share one object, and an action must change only the place that it targets.
  for (const root of roots) Object.assign(root.object(), copyOf(root));
  applyActions(overlay, roots, documents.problems);
}

/** Without `problems`, as for an overlay of our own, there are no warnings. */
export function applyActions(overlay: Cursor, roots: Cursor[], problems?: Problems): void {
  const maxCopies = maxCopiesFor(roots.reduce((bytes, { source }) => bytes + source.text.length, 0));
  let copies = 0;
  const apply = (action: Cursor): void => {
    const expression = action.get("target");
    const isRemoval = action.get("remove").flag();
    const change = isRemoval ? undefined : changeOf(action, roots);
    const weight = weightOf(change?.value);
    const targets: Selected[] = [];
    for (const target of select(roots, expression)) {
      if (isDeeperThan(change?.value, Math.max(0, maxNesting - target.depth)))
        failAtLimit(action, `with this update, ${tooDeep}`);
      if ((copies += weight) > maxCopies)
        failAtLimit(
          action,
          `this action takes the overlay past its limit of ${formatCount(maxCopies)} selected or added values.`,
        );
      targets.push(target);
    }
    if (targets.length === 0)
      problems?.warn(expression, `the target ${expression.text()} matches nothing.`, expression.placeKey);

    if (isRemoval) remove(targets);
    else if (change) for (const target of targets) update(target, change);
    else problems?.warn(action, 'an action with no "update", "copy" or "remove" does nothing.');
  };
  for (const action of overlay.get("actions").items()) {
    if (problems) problems.attempt(() => apply(action));
    else apply(action);
  }
}

/** What an action merges into its targets. */
function changeOf(action: Cursor, roots: Cursor[]): Cursor | undefined {
  const [given, expression] = [action.get("update"), action.get("copy")];
  if (given.exists || !expression.exists) return given.exists ? given : undefined;
  const [source, another] = select(roots, expression);
  if (!source || another)
    return expression.fail(
      `"copy" must match one value, but ${expression.text()} matches ${source ? "several" : "nothing"}.`,
    );
  // A target may lie inside the source, and must not change it while it is being copied.
  return source.cursor.holding(copyOf(source.cursor));
}

function remove(targets: Selected[]): void {
  // The highest index goes first, so that the others stay true.
  const indexOf = ({ key }: Selected): number => (typeof key === "number" ? key : 0);
  for (const { holder, key } of targets.toSorted((a, b) => indexOf(b) - indexOf(a))) {
    if (Array.isArray(holder)) holder.splice(Number(key), 1);
    else if (isObject(holder) && key !== undefined) Reflect.deleteProperty(holder, key);
  }
}

function update({ cursor: { value }, holder, key }: Selected, change: Cursor): void {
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
