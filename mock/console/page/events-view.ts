import type { Change } from "./api.js";
import { useArrowKeys } from "./arrow-keys.js";
import { breakable, button, byId, element, formatCount, KeyedList, setText, timeOf } from "./dom.js";
import { paced } from "./notice.js";

const shownLength = 200;

/** One change, the two halves of a rename, or with no changes a time in which the console heard nothing. */
interface Item {
  key: number;
  at: number;
  changes: Change[];
}

/** The latest changes, newest first. However many arrive, it holds a bounded number and draws at a bounded rate. */
export class EventsView {
  #items: Item[] = [];
  #lastKey = 0;
  #count = 0;
  readonly #list: KeyedList<Item>;

  constructor(private readonly reveal: (change: Change) => void) {
    const container = byId("events", HTMLElement);
    this.#list = new KeyedList(container, { key: ({ key }) => key, create: (item) => this.#rowFor(item) });
    useArrowKeys(container, "button");
  }

  add(...changes: Change[]): void {
    this.#count += changes.length;
    if (this.#items.push({ key: ++this.#lastKey, at: Date.now(), changes }) >= 2 * shownLength)
      this.#items = this.#items.slice(-shownLength);
    this.#draw();
  }

  addGap(): void {
    if (this.#items.at(-1)?.changes.length !== 0) this.add();
  }

  readonly #draw = paced(() => {
    this.#list.show(this.#items.slice(-shownLength).reverse());
    setText(byId("event-count", HTMLElement), this.#count ? formatCount(this.#count) : "");
    return Promise.resolve();
  }, 150);

  #rowFor({ at, changes }: Item): HTMLElement {
    const last = changes.at(-1);
    if (!last) return element("li", "gap", "Reconnected. Changes in between are not listed.");
    const lines = changes.map(({ op, path, dn }) => {
      // Both halves lead to where the record went.
      const link = Object.assign(
        button("", () => this.reveal(last), path ?? dn),
        { className: "link", tabIndex: -1, title: dn },
      );
      link.replaceChildren(...breakable(path ?? dn));
      return element("div", "line", element("span", `op ${op}`, op), link);
    });
    const isRename = changes.length > 1;
    const row = element(
      "li",
      isRename ? "rename" : "",
      element("div", "when", timeOf(at), isRename && element("span", "tag", "rename")),
      element("div", "lines", ...lines),
    );
    row.title = `entryUUID ${last.uuid}`;
    return row;
  }
}
