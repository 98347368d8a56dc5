import type { Facts } from "./api.js";
import { element } from "./dom.js";
import { linkTo } from "./place.js";

const shown = new WeakMap<HTMLElement, string>();

/** Fills a `dl`. The same facts again leave it alone, and so keep the focus on a link. */
export function showFacts(list: HTMLElement, facts: Facts): void {
  const key = JSON.stringify(facts);
  if (shown.get(list) === key) return;
  shown.set(list, key);
  list.replaceChildren(
    ...facts.flatMap(({ label, text, link }) => [
      element("dt", "", label),
      element("dd", "", link ? linkTo(link, "", text) : text),
    ]),
  );
}
