import { toJson } from "../../../runtime/base/exact-json.js";
import { api, bodyOf, type LoggedRequest } from "./api.js";
import { useArrowKeys } from "./arrow-keys.js";
import { byId, element, formatDuration, KeyedList, timeOf } from "./dom.js";

const keptLength = 1000;
const shownLength = 200;

/** The latest requests, newest first, with the reason for each refusal. Each opens to its headers and bodies. */
export class RequestsView {
  #requests: LoggedRequest[] = [];
  readonly #onlyRefused = byId("only-refused", HTMLInputElement);
  readonly #list = new KeyedList<LoggedRequest>(byId("requests", HTMLElement), {
    key: ({ id, time }) => `${id} ${time}`,
    create: rowFor,
  });

  constructor() {
    useArrowKeys(byId("requests", HTMLElement), "summary");
    this.#onlyRefused.onchange = () => this.#render();
  }

  async load(): Promise<void> {
    const last = this.#requests.at(-1);
    // The last one is asked for again. If it is gone, the mock has been reset or restarted.
    const [first, ...newer] = last ? await bodyOf(api.requests({ query: { after: last.id - 1 } })) : [];
    const continues = last && first?.id === last.id && first.time === last.time;
    this.#requests = continues ? [...this.#requests, ...newer].slice(-keptLength) : await bodyOf(api.requests());
    this.#render();
  }

  #render(): void {
    const wanted = this.#onlyRefused.checked ? this.#requests.filter(isRefused) : this.#requests;
    this.#list.show(wanted.slice(-shownLength).reverse());
  }
}

function isRefused({ status, reason }: LoggedRequest): boolean {
  return reason !== undefined || status >= 400;
}

function rowFor(request: LoggedRequest): HTMLElement {
  const { time, method, url, status, milliseconds, reason, operation } = request;
  const summary = element(
    "summary",
    "",
    timeOf(time),
    element("span", "status", String(status)),
    element("span", "target", element("b", "", method), ` ${url}`),
    element("span", "operation", operation),
    element("span", "took", formatDuration(milliseconds)),
    reason !== undefined && element("span", "reason", reason),
  );
  summary.tabIndex = -1;
  const details = element("details", "", summary);
  details.addEventListener("toggle", () => details.append(exchangeOf(request)), { once: true });
  return element("li", isRefused(request) ? "refused" : "", details);
}

function exchangeOf({ headers, body, responseBody }: LoggedRequest): HTMLElement {
  const lines = headers && Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  const parts = Object.entries({
    "Request body": body,
    "Response body": responseBody,
    "Request headers": lines?.join("\n"),
  })
    .filter(([, value]) => value !== undefined)
    .map(([title, value]) =>
      element(
        "div",
        "",
        element("h3", "", title),
        element("pre", "", typeof value === "string" ? value : toJson(value, 2)),
      ),
    );
  return element(
    "div",
    "exchange",
    ...parts,
    parts.length === 0 && element("p", "hint", "It has no headers or bodies."),
  );
}
