import { toJson } from "../../../runtime/base/exact-json.js";
import { api, bodyOf, type Fault, type OpenStream } from "./api.js";
import { button, byId, element, formatCount, KeyedList, setText } from "./dom.js";
import { attempt, notify } from "./notice.js";

const shownLength = 100;
/** Time to cause the second event by hand. */
const reorderMs = 60_000;

/** The open streams and the faults that are set, with the buttons that cut and clear them. */
export class StreamsView {
  readonly #streams = new KeyedList<OpenStream>(byId("streams", HTMLElement), {
    key: ({ id, opened }) => `${id} ${opened}`,
    create: (stream) => this.#streamRow(stream),
    update: (row, { events }) => setText(row.querySelector(".sent"), `${formatCount(events)} sent`),
  });
  readonly #faults = new KeyedList<Fault>(byId("faults", HTMLElement), {
    key: (fault) => toJson(fault),
    create: (fault) => this.#faultRow(fault),
  });

  constructor(private readonly refresh: () => void) {
    byId("clear-faults", HTMLElement).onclick = () => this.#order(bodyOf(api.clearFaults()), "Faults cleared");
  }

  async load(): Promise<void> {
    const [streams, faults] = await Promise.all([bodyOf(api.streams()), bodyOf(api.faults())]);
    this.#streams.show(streams.slice(-shownLength));
    this.#faults.show(faults.slice(-shownLength));
    setText(byId("stream-count", HTMLElement), streams.length ? formatCount(streams.length) : "");
    setText(byId("fault-count", HTMLElement), faults.length ? formatCount(faults.length) : "");
    // Not `disabled`, which would drop the focus from it.
    byId("clear-faults", HTMLElement).ariaDisabled = String(faults.length === 0);
  }

  #order(call: Promise<unknown>, done: string): void {
    attempt(call.then(() => notify(done)).finally(this.refresh));
  }

  #streamRow({ id, name, url }: OpenStream): HTMLElement {
    const cut = (): void => this.#order(bodyOf(api.cutStream({ path: { id } })), `Stream ${id} is cut`);
    const once = (fault: Fault, label: string, outcome: string): HTMLElement =>
      button(
        label,
        () =>
          this.#order(bodyOf(api.addFault({ body: { ...fault, stream: id, once: true } })), `Stream ${id} ${outcome}`),
        `${label}: stream ${id}`,
      );
    const row = element(
      "li",
      "",
      element("span", "target", element("b", "", `#${id}`), name === "syncrepl" ? ` syncrepl ${url}` : ` ${url}`),
      element(
        "div",
        "controls",
        element("span", "sent"),
        button("Cut now", cut, `Cut now: stream ${id}`),
        once({ kind: "cutRename" }, "Cut in next rename", "will be cut in its next rename"),
        name !== "syncrepl" && once({ kind: "duplicate" }, "Duplicate", "will get its next event twice"),
        name !== "syncrepl" &&
          once({ kind: "reorder", ms: reorderMs }, "Reorder", "will get its next two events swapped"),
      ),
    );
    row.title = name;
    return row;
  }

  #faultRow({ id = 0, kind, on, stream, once, ...settings }: Fault): HTMLElement {
    const target = [on, stream !== undefined && `stream #${stream}`].filter(Boolean).join(", ") || "all";
    const details = Object.entries(settings).map(([name, value]) =>
      name === "ms" ? `${String(value)} ms` : `${name} ${String(value)}`,
    );
    const clear = (): void => this.#order(bodyOf(api.clearFault({ path: { id } })), "Fault cleared");
    return element(
      "li",
      "",
      element("span", "", element("b", "", kind), [` on ${target}`, ...details, ...(once ? ["once"] : [])].join(", ")),
      button("Clear", clear, `Clear ${kind} on ${target}`),
    );
  }
}
