import { element, timeOf } from "./dom.js";

const shownCount = 200;
const shownLength = 5000;

/** The latest events of one stream or socket, newest first. */
export class Arrivals {
  readonly root = Object.assign(element("ol", "arrivals"), { ariaLabel: "Received" });

  constructor() {
    this.root.dataset.empty = "No event yet. It stays open while you try an operation.";
  }

  add(event: string, data: string, id: string | undefined): void {
    const name = Object.assign(element("b", "", event), { title: id === undefined ? "" : `id: ${id}` });
    this.root.prepend(element("li", "", timeOf(Date.now()), " ", name, element("pre", "", data.slice(0, shownLength))));
    this.root.children[shownCount]?.remove();
  }
}
