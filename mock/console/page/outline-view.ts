import type { Outline } from "./api.js";
import { useArrowKeys } from "./arrow-keys.js";
import { breakable, byId, element, formatCount, setText } from "./dom.js";
import { hashOf, linkTo, type Place } from "./place.js";

interface Row {
  link: HTMLAnchorElement;
  /** What a search looks in. */
  words: string;
}

/** The operations by collection, and the channels, with the field that narrows them. */
export class OutlineView {
  readonly #list = byId("outline", HTMLElement);
  readonly #search = byId("search", HTMLInputElement);
  #groups: { box: HTMLElement; words: string; rows: Row[] }[] = [];
  readonly #links = new Map<string, HTMLAnchorElement>();
  #current: HTMLElement | undefined;
  #handled: string[] = [];

  constructor() {
    useArrowKeys(this.#list, "a");
    this.#search.oninput = () => this.#narrow();
    this.#search.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== "ArrowDown") return;
      event.preventDefault();
      const first = this.#groups.flatMap(({ rows }) => rows).find(({ link }) => !link.hidden)?.link;
      first?.focus();
      if (event.key === "Enter") first?.click();
    };
  }

  show({ groups, channels }: Outline): void {
    this.#links.clear();
    const hasCollections = groups.some(({ collection }) => collection !== undefined);
    const ofOperations = groups.map(({ collection, operations }) => ({
      collection,
      title: hasCollections ? "Other operations" : "Operations",
      rows: operations.map(({ name, method, path, summary, role }) => {
        const rest =
          collection !== undefined && path.startsWith(`${collection}/`) && `…${path.slice(collection.length)}`;
        const link = this.#link({ kind: "operation", name }, "row", methodTag(method), pathText(rest || path));
        Object.assign(link, { title: [name, summary].filter(Boolean).join(": "), ariaLabel: `${method} ${path}` });
        link.append(element("span", "note", role));
        return { link, words: [method, path, name, summary, role].join(" ") };
      }),
    }));
    const channelRows = channels.map(({ name, address, transports, facts }) => {
      const link = this.#link({ kind: "channel", name }, "row", pathText(address || name));
      link.append(element("span", "note", transports.join(", ")));
      return { link, words: [name, address, ...transports, ...facts.map(({ label }) => label)].join(" ") };
    });
    this.#groups = [...ofOperations, { collection: undefined, title: "Channels", rows: channelRows }]
      .filter(({ collection, rows }) => collection !== undefined || rows.length > 0)
      .map(({ collection, title, rows }) => {
        const heading =
          collection === undefined
            ? element("span", "", title)
            : this.#link(
                { kind: "records", name: collection },
                "",
                pathText(collection),
                element("span", "note", "records"),
              );
        const box = element("div", "group", element("h3", "", heading), ...rows.map(({ link }) => link));
        return { box, words: collection ?? title, rows };
      });
    this.#list.replaceChildren(...this.#groups.map(({ box }) => box));
    this.showHandled(this.#handled);
    this.#narrow();
  }

  select(place: Place): void {
    const link = this.#links.get(hashOf(place));
    if (link === this.#current) return;
    if (this.#current) this.#current.ariaCurrent = null;
    this.#current = link;
    if (!link) return;
    link.ariaCurrent = "true";
    link.scrollIntoView({ block: "nearest" });
  }

  showHandled(names: string[]): void {
    for (const name of new Set([...this.#handled, ...names])) {
      const link = this.#links.get(hashOf({ kind: "operation", name }));
      link?.classList.toggle("handled", names.includes(name));
      if (link) link.ariaDescription = names.includes(name) ? "has a handler" : null;
    }
    this.#handled = names;
  }

  #link(...parts: Parameters<typeof linkTo>): HTMLAnchorElement {
    const link = Object.assign(linkTo(...parts), { tabIndex: -1 });
    this.#links.set(hashOf(parts[0]), link);
    return link;
  }

  #narrow(): void {
    const wanted = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (words: string): boolean => wanted.every((word) => words.toLowerCase().includes(word));
    let [shown, total] = [0, 0];
    for (const { box, words, rows } of this.#groups) {
      for (const row of rows) row.link.hidden = !matches(`${words} ${row.words}`);
      const count = rows.filter(({ link }) => !link.hidden).length;
      box.hidden = count === 0 && !matches(words);
      [shown, total] = [shown + count, total + rows.length];
    }
    const of = wanted.length > 0 ? `${formatCount(shown)} of ` : "";
    setText(byId("outline-count", HTMLElement), of + formatCount(total));
  }
}

export function methodTag(method: string): HTMLElement {
  const tag = element("span", "method", method);
  tag.dataset.method = method;
  return tag;
}

function pathText(path: string): HTMLElement {
  return element("code", "", ...breakable(path));
}
