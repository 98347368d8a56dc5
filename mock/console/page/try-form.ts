import { messageOf } from "../../../runtime/base/json.js";
import { AnswerView } from "./answer-view.js";
import { api, bodyOf, type ExampleParameter, type OperationDetail } from "./api.js";
import { button, element, setText } from "./dom.js";
import { attempt, notify } from "./notice.js";
import { bodyForEditing, curlLine, type TypedRequest, typedRequest } from "./typed-request.js";

/** With more optional parameters, they are folded away. */
const openParameterCount = 4;
let lastListId = 0;

type Field = HTMLInputElement | HTMLTextAreaElement;

/** The request for one operation. It starts from the mock's example, and a later example leaves typed values alone. */
export class TryForm {
  readonly root = element("form", "try");
  readonly answer = new AnswerView();
  #detail: OperationDetail | undefined;
  #seed = 0;
  readonly #inputs = new Map<string, HTMLInputElement>();
  readonly #record = element("select", "");
  readonly #stream = Object.assign(element("input", ""), { type: "checkbox" });
  readonly #headers = textArea("Name: value");
  readonly #body = textArea("");
  readonly #optional = element("details", "");
  readonly #curl = element("pre", "curl");
  readonly #send = element("button", "primary", "Send");

  constructor(
    private readonly baseUrl: () => string,
    private readonly onSent: () => void,
  ) {
    this.root.oninput = () => this.#showCurl();
    this.root.onsubmit = (event) => (event.preventDefault(), this.send());
    this.root.onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.send();
    };
    this.#stream.onchange = () => attempt(this.#refill([]));
    this.#record.onchange = () =>
      attempt(this.#refill([...this.#inputs].flatMap(([key, input]) => (key.startsWith("path ") ? input : []))));
    this.#send.ariaKeyShortcuts = "Control+Enter";
  }

  get wish(): { record?: string; listens: boolean; seed: number } {
    return { record: this.#record.value || undefined, listens: this.#stream.checked, seed: this.#seed };
  }

  fill(detail: OperationDetail): void {
    this.#detail = detail;
    const { parameters, headers, body, records, record, stream } = detail.example;
    const focused = document.activeElement;
    this.#record.replaceChildren(...records.map((path) => new Option(path, path, false, path === record)));
    this.#stream.checked = stream === "on" || stream === "always";
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
    suggest(this.#headers, lines.join("\n"));
    suggest(this.#body, bodyForEditing(body ?? "", headers["Content-Type"]));
    this.#headers.rows = Math.max(lines.length, 1);
    this.#body.rows = Math.min(this.#body.value.split("\n").length + 1, 14);

    const optional = parameters.filter(({ required, value }) => !required && value === undefined);
    const folded = optional.length > openParameterCount ? optional : [];
    this.#optional.replaceChildren(
      element("summary", "", `${folded.length} optional parameters`),
      ...folded.map((parameter) => this.#parameterRow(parameter)),
    );
    const parts = [
      element("h3", "", "Try it"),
      records.length > 0 && row("Existing record", this.#record),
      ...parameters.filter((each) => !folded.includes(each)).map((parameter) => this.#parameterRow(parameter)),
      folded.length > 0 && this.#optional,
      row("Headers", this.#headers),
      body !== undefined && element("label", "whole", element("span", "", "Body"), this.#body),
      element(
        "div",
        "controls",
        this.#send,
        (stream === "on" || stream === "off") && element("label", "", this.#stream, "As a stream"),
        body !== undefined && button("Another example", () => (this.#seed++, attempt(this.#refill([this.#body])))),
        button("Copy curl", () => attempt(this.#copyCurl())),
      ),
      this.#curl,
    ];
    this.root.replaceChildren(...parts.filter((part) => part !== false));
    if (focused instanceof HTMLElement && focused !== document.body && focused !== document.activeElement)
      (focused.isConnected ? focused : this.#send).focus();
    this.#showCurl();
  }

  send(): void {
    void this.answer.send(() => this.#request(), this.#stream.checked, this.onSent);
  }

  /** The next example replaces what was typed in `fields`. */
  async #refill(fields: Field[]): Promise<void> {
    const query = this.wish;
    const detail = await bodyOf(api.describeOperation({ path: { name: this.#detail?.name ?? "" }, query }));
    if (JSON.stringify(query) !== JSON.stringify(this.wish)) return;
    for (const field of fields) field.value = field.defaultValue;
    this.fill(detail);
  }

  #parameterRow({ name, in: location, required, type, choices, value }: ExampleParameter): HTMLElement {
    const key = `${location} ${name}`;
    const input = this.#inputs.get(key) ?? element("input", "");
    this.#inputs.set(key, input);
    const placeholder = /array|object/.test(type) ? `${type}, as JSON` : type;
    Object.assign(input, { type: "text", spellcheck: false, autocomplete: "off", ariaLabel: name, placeholder });
    input.ariaRequired = String(required === true);
    suggest(input, value ?? "");
    const list = element("datalist", "", ...choices.map((choice) => new Option(choice)));
    if (choices.length > 0) input.setAttribute("list", (list.id = `choices-${++lastListId}`));
    const where = location === "cookie" ? "cookie, sent only by curl" : location;
    return element(
      "label",
      "",
      element("span", "", element("code", "", name), " ", element("small", "", where)),
      input,
      list,
    );
  }

  #request(): TypedRequest {
    if (!this.#detail) throw new Error("The operation has not loaded yet");
    return typedRequest(this.baseUrl(), this.#detail, {
      valueOf: (parameter) => this.#inputs.get(`${parameter.in} ${parameter.name}`)?.value ?? "",
      headers: this.#headers.value,
      body: this.#body.value,
    });
  }

  #showCurl(): void {
    try {
      setText(this.#curl, curlLine(this.#request(), this.#stream.checked));
    } catch (error) {
      setText(this.#curl, `# ${messageOf(error)}`);
    }
  }

  async #copyCurl(): Promise<void> {
    getSelection()?.selectAllChildren(this.#curl);
    if (!isSecureContext) return notify("Selected. Copy it with Ctrl+C");
    await navigator.clipboard.writeText(this.#curl.textContent);
    notify("Copied");
  }
}

function suggest(field: Field, text: string): void {
  const isUntouched = field.value === field.defaultValue;
  field.defaultValue = text;
  if (isUntouched) field.value = text;
}

function textArea(placeholder: string): HTMLTextAreaElement {
  return Object.assign(element("textarea", ""), { placeholder, spellcheck: false });
}

function row(label: string, control: HTMLElement): HTMLElement {
  return element("label", "", element("span", "", label), control);
}
