import type { Summary } from "./api.js";
import { element, formatCount, type RowKind, setText } from "./dom.js";
import { type Branch, pageSize, type TreeModel } from "./tree-model.js";

interface Place {
  /** An entry's DN. */
  key: string;
  /** The key of the row above it in the hierarchy. */
  parent: string;
  level: number;
  position: number;
  siblings: number;
}
type Content =
  | { entry: Summary; branch: Branch | undefined; turns?: undefined }
  | { entry?: undefined; branch?: undefined; turns: "previous" | "next" };
export type TreeRow = Place & Content;

/** The rows in view, from top to bottom. */
export function rowsOf({ root, branches }: TreeModel): TreeRow[] {
  const contentOf = (entry: Summary): Content => ({ entry, branch: branches.get(entry.dn) });
  const rowsFor = (contents: Content[], parent: string, level: number): TreeRow[] =>
    contents.flatMap((content, index) => {
      const { entry, branch, turns } = content;
      const key = entry?.dn ?? `${turns ?? ""} ${parent}`;
      const below: Content[] = branch?.children.map(contentOf) ?? [];
      if (branch?.cursors.length) below.unshift({ turns: "previous" });
      if (branch?.hasMore) below.push({ turns: "next" });
      const row = { ...content, key, parent, level, position: index + 1, siblings: contents.length };
      return [row, ...rowsFor(below, key, level + 1)];
    });
  return root ? rowsFor([contentOf(root)], "", 1) : [];
}

export function treeRowKind(stateOf: (key: string) => { isSelected: boolean; isUnsaved: boolean }): RowKind<TreeRow> {
  return {
    key: ({ key }) => key,
    create: ({ key, entry, turns, level }) => {
      const name = entry?.name ?? `${turns === "next" ? "Next" : "Previous"} ${pageSize}`;
      const parts = ["twisty", "name", "filter", "count"].map((part) => element("span", part, part === "name" && name));
      const row = element("div", entry?.kind ?? "pager", ...parts);
      Object.assign(row, { role: "treeitem", tabIndex: -1, ariaLevel: String(level), ariaLabel: name, title: name });
      row.dataset.key = key;
      row.style.setProperty("--level", String(level - 1));
      return row;
    },
    update: (row, { key, entry, branch, position, siblings, level }) => {
      const { isSelected, isUnsaved } = stateOf(key);
      const count = level > 1 && entry?.kind !== "record" && entry ? formatCount(entry.childCount) : "";
      const filter = branch?.prefix ? `${branch.prefix}…${branch.children.length === 0 ? " no match" : ""}` : "";
      row.ariaPosInSet = String(position);
      row.ariaSetSize = String(siblings);
      row.ariaSelected = String(isSelected);
      row.ariaExpanded = entry?.childCount ? String(branch !== undefined) : null;
      row.ariaDescription = [count && `holds ${count}`, filter, isUnsaved && "unsaved"].filter(Boolean).join(", ");
      row.classList.toggle("unsaved", isUnsaved);
      setText(row.querySelector(".filter"), filter);
      setText(row.querySelector(".count"), count);
    },
  };
}
