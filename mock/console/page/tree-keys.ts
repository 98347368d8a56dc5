import type { TreeRow } from "./tree-rows.js";

export type TreeCommand = { goTo: TreeRow | undefined } | "toggle";

const typingPauseMs = 600;
let typed = { text: "", at: 0 };

/** What a key does in the ARIA tree pattern. Undefined for a key that is not the tree's. */
export function commandFor(event: KeyboardEvent, rows: TreeRow[], row: TreeRow): TreeCommand | undefined {
  if (event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const index = rows.indexOf(row);
  const next = rows[index + 1];
  switch (event.key) {
    case "ArrowDown":
      return { goTo: next };
    case "ArrowUp":
      return { goTo: rows[index - 1] };
    case "Home":
      return { goTo: rows[0] };
    case "End":
      return { goTo: rows.at(-1) };
    case "ArrowRight":
      return row.entry && !row.branch ? "toggle" : { goTo: next?.parent === row.key ? next : undefined };
    case "ArrowLeft":
      return row.branch && row.entry.childCount > 0 ? "toggle" : { goTo: rows.find(({ key }) => key === row.parent) };
    case "Enter":
    case " ":
      return "toggle";
  }
  if (event.key.length > 1 || event.key === "/") return undefined;
  const earlier = event.timeStamp - typed.at < typingPauseMs ? typed.text : "";
  typed = { text: earlier + event.key.toLowerCase(), at: event.timeStamp };
  const start = earlier ? index : index + 1;
  const matches = ({ entry }: TreeRow): boolean =>
    entry?.name.toLowerCase().replace(/^ou=/, "").startsWith(typed.text) ?? false;
  return { goTo: [...rows.slice(start), ...rows.slice(0, start)].find(matches) };
}
