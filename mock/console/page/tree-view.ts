import { parentOf, type Rename, renamed } from "./dn.js";
import { byId, KeyedList } from "./dom.js";
import { attempt, paced } from "./notice.js";
import { commandFor } from "./tree-keys.js";
import { TreeModel } from "./tree-model.js";
import { rowsOf, type TreeRow, treeRowKind } from "./tree-rows.js";

interface Detail {
  show(dn: string): void;
  isUnsaved(dn: string): boolean;
}

/** The directory as an ARIA tree, in which the selection follows the focus, and the field that narrows it. */
export class TreeView {
  readonly model = new TreeModel();
  readonly #tree = byId("tree", HTMLElement);
  readonly #find = byId("find", HTMLInputElement);
  readonly #list: KeyedList<TreeRow>;
  #rows: TreeRow[] = [];
  #selected = "";
  /** The row with the tab stop, when that is not the selected one. */
  #pager: string | undefined;
  #mustReveal = false;

  constructor(private readonly detail: Detail) {
    const kind = treeRowKind((key) => ({ isSelected: key === this.#selected, isUnsaved: detail.isUnsaved(key) }));
    this.#list = new KeyedList(this.#tree, kind);
    this.#tree.onkeydown = (event) => this.#onKey(event);
    this.#tree.onclick = ({ target }) => this.#onClick(target as HTMLElement);
    this.#find.oninput = () => {
      this.model.find(this.#findRow()?.key ?? "", this.#find.value);
      this.refresh();
    };
    this.#find.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== "ArrowDown") return;
      event.preventDefault();
      attempt(this.#goToFirstMatch());
    };
  }

  readonly refresh = paced(async () => {
    const mustReveal = this.#mustReveal;
    this.#mustReveal = false;
    if (mustReveal) await this.model.reveal(this.#selected);
    await this.model.load();
    if (!this.#selected && this.model.root) this.#select(this.model.root.dn);
    this.render();
    if (mustReveal) this.#list.row(this.#selected)?.scrollIntoView({ block: "nearest" });
  }, 80);

  reveal(dn: string): void {
    this.#select(dn);
    this.#mustReveal = true;
    this.refresh();
  }

  rename(rename: Rename): void {
    this.model.rename(rename);
    const selected = renamed(this.#selected, rename);
    if (selected !== this.#selected) this.reveal(selected);
  }

  focus(): void {
    this.#list.row(this.#currentRow()?.key ?? "")?.focus();
  }

  render(): void {
    const hadFocus = this.#tree.contains(document.activeElement);
    this.#list.show((this.#rows = rowsOf(this.model)));
    const current = this.#list.row(this.#currentRow()?.key ?? "");
    for (const row of this.#tree.querySelectorAll<HTMLElement>('[tabindex="0"]')) row.tabIndex = -1;
    if (current) current.tabIndex = 0;
    if (hadFocus) current?.focus({ preventScroll: true });
    const { entry, branch } = this.#findRow() ?? {};
    this.#find.placeholder = `Find in ${entry?.name ?? "the directory"}`;
    if (document.activeElement !== this.#find) this.#find.value = branch?.prefix ?? "";
  }

  /** The selected row, or while that is gone or out of view, its nearest ancestor. */
  #currentRow(): TreeRow | undefined {
    let row = this.#rows.find(({ key }) => key === this.#pager);
    for (let dn = this.#selected; dn && !row; dn = parentOf(dn)) row = this.#rows.find(({ key }) => key === dn);
    return row;
  }

  #findRow(): TreeRow | undefined {
    const row = this.#currentRow();
    return row?.turns || row?.entry.kind === "record" ? this.#rows.find(({ key }) => key === row.parent) : row;
  }

  async #goToFirstMatch(): Promise<void> {
    const within = this.#findRow();
    await this.model.load();
    this.render();
    this.#goTo(this.#rows.find(({ parent, entry }) => entry && parent === within?.key) ?? within);
  }

  #select(dn: string): void {
    [this.#selected, this.#pager] = [dn, undefined];
    this.detail.show(dn);
  }

  #goTo(row: TreeRow | undefined): void {
    if (!row) return;
    if (row.entry) this.#select(row.key);
    else this.#pager = row.key;
    this.render();
    this.focus();
  }

  #toggle({ key, parent, entry, branch, turns }: TreeRow): void {
    if (turns) attempt(this.#turnPage(parent, turns));
    else if (branch) this.model.branches.delete(key);
    else if (entry.childCount > 0) this.model.open(key);
    this.render();
    this.refresh();
  }

  async #turnPage(dn: string, direction: "previous" | "next"): Promise<void> {
    this.model.turnPage(dn, direction);
    await this.model.load();
    this.render();
    const page = this.#rows.filter(({ parent, entry }) => entry && parent === dn);
    this.#goTo(page.at(direction === "next" ? 0 : -1));
  }

  #onKey(event: KeyboardEvent): void {
    const row = this.#currentRow();
    const command = row && commandFor(event, this.#rows, row);
    if (!command) return;
    event.preventDefault();
    if (command === "toggle") this.#toggle(row);
    else this.#goTo(command.goTo);
  }

  #onClick(target: HTMLElement): void {
    const row = this.#rows.find(({ key }) => key === target.closest<HTMLElement>("[data-key]")?.dataset.key);
    if (!row) return;
    const togglesBranch = !row.branch || row.key === this.#selected || target.matches(".twisty");
    this.#goTo(row);
    if (togglesBranch) this.#toggle(row);
  }
}
