import { api, bodyOf, type LoggedRequest } from "./api.js";
import { byId, element, KeyedList, timeOf } from "./dom.js";

const keptLength = 1000;
const shownLength = 200;

/** The latest requests, newest first, with the reason for each refusal. */
export class RequestsView {
  #requests: LoggedRequest[] = [];
  readonly #onlyRefused = byId("only-refused", HTMLInputElement);
  readonly #list = new KeyedList<LoggedRequest>(byId("requests", HTMLElement), {
    key: ({ id, time }) => `${id} ${time}`,
    create: rowFor,
  });

  constructor() {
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
  const { time, method, url, status, milliseconds, reason } = request;
  return element(
    "li",
    isRefused(request) ? "refused" : "",
    timeOf(time),
    element("span", "status", String(status)),
    element("span", "target", element("b", "", method), ` ${url}`),
    element("span", "took", `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`),
    reason !== undefined && element("span", "reason", reason),
  );
}
