import type { Directory } from "../directory/directory.js";
import { type Csn, dnOf, locate, type Located, type Node } from "../directory/entry.js";
import { effectsOf } from "./effects.js";
import { filterWithBreaks, searchSliceMs } from "./filter-with-breaks.js";
import { isInScope, type SyncQuery } from "./sync-query.js";

/** What brings a consumer up to the log's head at once, with changes merged into their net effect. */
export interface Refresh {
  /** Whether `listed` are the entries that are gone, or all that remain. */
  phase: "delete" | "present";
  /** This and `changed` have breaks, as `filterWithBreaks` gives them. */
  listed: Iterable<Node | undefined>;
  /** Parents come before their children. */
  changed: Iterable<Located | undefined>;
}

/** `since` is undefined for a consumer that holds nothing. */
export function planRefresh(directory: Directory, query: SyncQuery, since: Csn | undefined): Refresh {
  if (since !== undefined && directory.log.canResumeFrom(since)) return fromLog(directory, query, since);
  const selection = directory.at().select(query.base, query.scope);
  const all = filterWithBreaks(selection, (located) => query.matches(located), searchSliceMs);
  if (since === undefined) return { phase: "delete", listed: [], changed: all };
  const known = since > directory.log.head ? 0 : since;
  const isNews = (located: Located): boolean => located.entry.csn > known || hasMoved(located, known);
  return {
    phase: "present",
    listed: (function* () {
      for (const located of all) yield located?.entry.node;
    })(),
    changed: filterWithBreaks(selection, (located) => isNews(located) && query.matches(located), searchSliceMs),
  };
}

/** An entry's own CSN does not show that an ancestor took it elsewhere. */
function hasMoved({ entry, parent }: Located, since: Csn): boolean {
  return entry.placed > since || (parent !== undefined && hasMoved(parent, since));
}

function fromLog(directory: Directory, query: SyncQuery, since: Csn): Refresh {
  const wasHeld = new Map<Node, boolean>();
  const carriers = new Set<Node>();
  let previous = since;
  for (const change of directory.log.since(since)) {
    for (const { op, subject } of effectsOf(change, previous, query, directory)) {
      if (!wasHeld.has(subject.entry.node)) wasHeld.set(subject.entry.node, op !== "add");
    }
    if (change.carriesDescendants && change.after && query.scope === "sub") carriers.add(change.after.entry.node);
    previous = change.csn;
  }
  // With the renames merged, a consumer could not always work out the new DNs below them.
  const now = directory.at();
  for (const top of [...carriers].flatMap((node) => locate(node) ?? [])) {
    for (const { entry } of now.select(dnOf(top), "sub")) wasHeld.set(entry.node, wasHeld.get(entry.node) ?? false);
  }
  const listed: Node[] = [];
  const changed: { located: Located; depth: number }[] = [];
  for (const [node, held] of wasHeld) {
    const located = locate(node);
    if (located && isInScope(dnOf(located), query) && query.matches(located))
      changed.push({ located, depth: dnOf(located).length });
    else if (held) listed.push(node);
  }
  changed.sort((a, b) => a.depth - b.depth || a.located.entry.placed - b.located.entry.placed);
  return { phase: "delete", listed, changed: changed.map(({ located }) => located) };
}
