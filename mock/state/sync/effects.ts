import type { Change } from "../directory/change-log.js";
import type { Directory } from "../directory/directory.js";
import { type Dn, isWithin } from "../directory/dn.js";
import { type Csn, dnOf, type Located } from "../directory/entry.js";
import { isInScope, type SyncQuery } from "./sync-query.js";

export interface Effect {
  op: "add" | "modify" | "delete";
  /** The new state, or for a delete the last one. */
  subject: Located;
}

/** What a change means to a consumer of a query. The answer is the same whenever it is asked. */
export function effectsOf(change: Change, previous: Csn, query: SyncQuery, directory: Directory): Effect[] {
  const { before, after } = change;
  const scoped = (located: Located | undefined): located is Located =>
    located !== undefined && isInScope(dnOf(located), query);
  if (change.carriesDescendants && before && after && !(scoped(before) && scoped(after))) {
    const leaving = membersAt(before, previous, query, directory).reverse();
    const entering = membersAt(after, change.csn, query, directory);
    return [...leaving.map(effect("delete")), ...entering.map(effect("add"))];
  }

  // A consumer that is not sent the entry itself could not work out its descendants' new DNs.
  if (
    change.carriesDescendants &&
    before &&
    after &&
    query.scope === "sub" &&
    !(query.matches(before) && query.matches(after))
  ) {
    const [own, carried] = [
      effectsOf({ ...change, carriesDescendants: false }, previous, query, directory),
      membersAt(after, change.csn, query, directory),
    ];
    return [...own, ...carried.filter(({ entry }) => entry !== after.entry).map(effect("modify"))];
  }

  const held = scoped(before) && query.matches(before) ? [before] : [];
  const wanted = scoped(after) && query.matches(after) ? [after] : [];
  const staysOneRecord = held.length === wanted.length && !(query.splitsRenames && isRelocation(change));
  return staysOneRecord ? wanted.map(effect("modify")) : [...held.map(effect("delete")), ...wanted.map(effect("add"))];
}

export function isRelocation({ before, after }: Change): boolean {
  if (!before || !after) return false;
  return before.entry.parent !== after.entry.parent || before.entry.rdn.key !== after.entry.rdn.key;
}

/** Whether after the change nothing is left at the DN. */
export function takesAway(change: Change, dn: Dn): boolean {
  return change.before !== undefined && (!change.after || isRelocation(change)) && isWithin(dn, dnOf(change.before));
}

function effect(op: Effect["op"]): (subject: Located) => Effect {
  return (subject) => ({ op, subject });
}

/** The entries of the query that were at or below `top` at a position. */
function membersAt(top: Located, position: Csn, query: SyncQuery, directory: Directory): Located[] {
  const dn = dnOf(top);
  let members: Iterable<Located> = [];
  if (isWithin(query.base, dn)) members = directory.at(position).select(query.base, query.scope);
  else if (isInScope(dn, query)) members = query.scope === "sub" ? directory.at(position).select(dn, "sub") : [top];
  return [...members].filter((member) => query.matches(member));
}
