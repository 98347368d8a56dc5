type Child = Node | string | false | undefined;

/** Strings become text nodes, so nothing that a record holds is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(text: string, onclick: () => void, label?: string): HTMLButtonElement {
  return Object.assign(element("button", "", text), { type: "button", onclick, ariaLabel: label ?? null });
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no ${type.name} with the id ${id}`);
}

/** Writing the same text again would drop the reader's selection. */
export function setText(target: Element | null, text: string): void {
  if (target && target.textContent !== text) target.textContent = text;
}

/** Lets a long path wrap at its slashes. */
export function breakable(path: string): (Node | string)[] {
  return path.split(/(?=\/)/).flatMap((segment) => [segment, element("wbr", "")]);
}

export const formatCount = (count: number): string => count.toLocaleString("en");

export const formatDuration = (ms: number): string => `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;

export function timeOf(moment: string | number): HTMLElement {
  return element("time", "", new Date(moment).toLocaleTimeString("en-GB"));
}

export interface RowKind<Item> {
  key(item: Item): string | number;
  create(item: Item): HTMLElement;
  update?(row: HTMLElement, item: Item): void;
}

/** Shows items in a container. A row that stays keeps its element, and so its focus. */
export class KeyedList<Item> {
  #rows = new Map<string | number, HTMLElement>();

  constructor(
    private readonly container: HTMLElement,
    private readonly kind: RowKind<Item>,
  ) {}

  row(key: string | number): HTMLElement | undefined {
    return this.#rows.get(key);
  }

  show(items: readonly Item[]): void {
    const { container, kind } = this;
    const hadFocus = container.contains(document.activeElement);
    const rows = new Map<string | number, HTMLElement>();
    for (const item of items) {
      const row = this.#rows.get(kind.key(item)) ?? kind.create(item);
      kind.update?.(row, item);
      rows.set(kind.key(item), row);
    }
    for (const [key, row] of this.#rows) if (!rows.has(key)) row.remove();
    let next = container.firstElementChild;
    for (const row of rows.values()) {
      if (row === next) next = row.nextElementSibling;
      else container.insertBefore(row, next);
    }
    this.#rows = rows;
    if (hadFocus && !container.contains(document.activeElement)) container.focus({ preventScroll: true });
  }
}
