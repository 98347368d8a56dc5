import { api, bodyOf, type Records, Refused } from "./api.js";
import { useArrowKeys } from "./arrow-keys.js";
import { byId, element, formatCount, KeyedList, setText } from "./dom.js";
import { showFacts } from "./facts-list.js";
import { paced } from "./notice.js";
import { currentPlace, goTo, linkTo, notePlace } from "./place.js";

const pageSize = 100;

/** One collection by its URL, a page at a time. The selected record is shown by the entry view. */
export class RecordsView {
  /** That of a collection or a record. Undefined while another view is shown. */
  #path: string | undefined;
  #page: Records | undefined;
  /** The last id of each earlier page. */
  #cursors: string[] = [];
  readonly #url = byId("records-url", HTMLInputElement);
  readonly #find = byId("records-find", HTMLInputElement);
  readonly #list = new KeyedList<Records["records"][number]>(byId("records", HTMLElement), {
    key: ({ path }) => path,
    create: ({ path }) => {
      const link = linkTo(
        { kind: "records", name: path },
        "",
        element("code", "path", path),
        element("code", "excerpt"),
      );
      return element("li", "", Object.assign(link, { tabIndex: -1, ariaLabel: path }));
    },
    update: (row, { path, excerpt }) => {
      setText(row.querySelector(".excerpt"), excerpt);
      row.firstElementChild?.setAttribute("aria-current", String(path === this.#page?.selected?.path));
    },
  });

  constructor(private readonly onLoaded: (page: Records | undefined) => void) {
    useArrowKeys(byId("records", HTMLElement), "a");
    this.#url.onchange = () => goTo({ kind: "records", name: this.#url.value.trim() });
    this.#find.oninput = () => this.#turnTo([]);
    byId("records-previous", HTMLElement).onclick = () => this.#turnTo(this.#cursors.slice(0, -1));
    byId("records-next", HTMLElement).onclick = () => {
      const last = this.#page?.hasMore ? this.#page.records.at(-1)?.name : undefined;
      if (last !== undefined && last !== this.#cursors.at(-1)) this.#turnTo([...this.#cursors, last]);
    };
  }

  readonly refresh = paced(async () => {
    const [path, cursors] = [this.#path, this.#cursors];
    if (path === undefined) return;
    const query = { path, prefix: this.#find.value, after: cursors.at(-1), count: pageSize };
    const page = await bodyOf(api.records({ query })).catch((error: unknown) => {
      if (error instanceof Refused) return error;
      throw error;
    });
    if (path !== this.#path || cursors !== this.#cursors) return;
    if (page instanceof Refused) return this.#render(undefined, page.message);
    const isAnother = page.path !== this.#page?.path;
    if (isAnother && query.prefix) this.#find.value = "";
    if (isAnother ? query.prefix || query.after : query.after && page.records.length === 0) return this.#turnTo([]);
    this.#render(page, "");
    const [first] = page.records;
    // The hash may have changed already, with its event still to come.
    if (first && !page.selected && currentPlace()?.name === path) notePlace({ kind: "records", name: first.path });
  }, 80);

  show(path: string | undefined): void {
    this.#path = path;
    this.refresh();
  }

  /** Leaves a record that the user has deleted. */
  backToCollection(): void {
    if (this.#page) notePlace({ kind: "records", name: this.#page.path });
    byId("records", HTMLElement).focus();
  }

  /** Follows the shown record, or one above it, to its new path. */
  rename(from: string | undefined, to: string | undefined): void {
    if (from === undefined || to === undefined || !`${this.#path ?? ""}/`.startsWith(`${from}/`)) return;
    this.#path = to + (this.#path ?? "").slice(from.length);
    notePlace({ kind: "records", name: this.#path });
  }

  #turnTo(cursors: string[]): void {
    this.#cursors = cursors;
    byId("records", HTMLElement).scrollTo(0, 0);
    this.refresh();
  }

  #render(page: Records | undefined, problem: string): void {
    const url = page?.path ?? this.#path ?? "";
    if (url !== this.#page?.path || document.activeElement !== this.#url) this.#url.value = url;
    this.#page = page;
    const { records = [], facts = [], alike = [], total = 0, hasMore = false, selected } = page ?? {};
    setText(byId("records-problem", HTMLElement), problem);
    setText(byId("records-count", HTMLElement), page ? formatCount(total) : "");
    byId("records-alike", HTMLElement).replaceChildren(...alike.map((path) => new Option(path)));
    const below = (selected?.below ?? []).map((name) => ({
      label: "Below",
      text: name.slice(selected?.path.length),
      link: { kind: "records" as const, name },
    }));
    showFacts(byId("records-facts", HTMLElement), [...facts, ...below]);
    byId("records", HTMLElement).dataset.empty = total > 0 ? "No id starts with that." : page ? "No records yet." : "";
    this.#list.show(records);
    byId("records-pager", HTMLElement).hidden = total <= pageSize;
    byId("records-previous", HTMLElement).ariaDisabled = String(this.#cursors.length === 0);
    byId("records-next", HTMLElement).ariaDisabled = String(!hasMore);
    this.onLoaded(page);
  }
}
