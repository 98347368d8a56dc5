import { api, bodyOf, type Summary, unlessGone } from "./api.js";
import { parentOf, type Rename, renameKeys } from "./dn.js";

export const pageSize = 100;

/** An open entry. It holds one page of its children, however many it has. */
export interface Branch {
  prefix: string;
  /** The last name of each earlier page. */
  cursors: string[];
  children: Summary[];
  hasMore: boolean;
  isStale: boolean;
}

/** The part of the directory that the tree shows. */
export class TreeModel {
  root: Summary | undefined;
  readonly branches = new Map<string, Branch>();
  #lastWork: Promise<unknown> = Promise.resolve();

  open(dn: string): Branch {
    const branch = this.branches.get(dn) ?? { prefix: "", cursors: [], children: [], hasMore: false, isStale: true };
    this.branches.set(dn, branch);
    return branch;
  }

  find(dn: string, prefix: string): void {
    Object.assign(this.open(dn), { prefix, cursors: [], isStale: true });
  }

  turnPage(dn: string, direction: "previous" | "next"): void {
    const branch = this.open(dn);
    const last = branch.children.at(-1);
    if (direction === "previous") branch.cursors.pop();
    else if (last && branch.cursors.at(-1) !== last.name) branch.cursors.push(last.name);
    branch.isStale = true;
  }

  /** An entry came or went, which changes its parent's page, and the count on its parent's row. */
  touch(dn: string): void {
    const parent = parentOf(dn);
    for (const each of [dn, parent, parentOf(parent)]) {
      const branch = this.branches.get(each);
      if (branch) branch.isStale = true;
    }
  }

  touchAll(): void {
    for (const branch of this.branches.values()) branch.isStale = true;
  }

  rename(rename: Rename): void {
    renameKeys(this.branches, rename);
    this.touchAll();
  }

  /** Loads each page that is in view and out of date. */
  load(): Promise<void> {
    return this.#inTurn((root) => this.#loadBelow(root.dn));
  }

  /** Opens an entry's ancestors, and narrows each whose page lacks the next step down. */
  reveal(dn: string): Promise<void> {
    return this.#inTurn(() => this.#reveal(dn));
  }

  /** A page that is on its way counts as fresh, so a load that overtook another would end before it came. */
  #inTurn(work: (root: Summary) => Promise<void>): Promise<void> {
    const run = async (): Promise<void> => {
      if (!this.root) this.open((this.root = await bodyOf(api.getEntry())).dn);
      await work(this.root);
    };
    return (this.#lastWork = this.#lastWork.then(run, run));
  }

  async #reveal(dn: string): Promise<void> {
    const parent = parentOf(dn);
    if (dn === this.root?.dn || parent === "") return;
    await this.#reveal(parent);
    const branch = this.open(parent);
    await this.#loadPage(parent, branch);
    if (branch.children.some((child) => child.dn === dn)) return;
    const entry = await unlessGone(api.getEntry({ query: { dn } }));
    if (!entry) return;
    this.find(parent, "");
    await this.#loadPage(parent, branch);
    if (!branch.children.some((child) => child.dn === dn)) this.find(parent, entry.name);
  }

  async #loadBelow(dn: string): Promise<void> {
    const branch = this.branches.get(dn);
    if (!branch) return;
    if (branch.isStale) await this.#loadPage(dn, branch);
    await Promise.all(branch.children.map((child) => this.#loadBelow(child.dn)));
  }

  async #loadPage(dn: string, branch: Branch): Promise<void> {
    const query = { dn, prefix: branch.prefix, after: branch.cursors.at(-1), count: pageSize };
    // Before the call, so that a change during it marks the page again.
    branch.isStale = false;
    const page = await unlessGone(api.children({ query })).catch((error: unknown) => {
      branch.isStale = true;
      throw error;
    });
    if (query.prefix !== branch.prefix || query.after !== branch.cursors.at(-1)) return;
    Object.assign(branch, page ?? { children: [], hasMore: false });
    if (branch.children.length > 0 || branch.cursors.length === 0) return;
    branch.cursors = [];
    await this.#loadPage(dn, branch);
  }
}
