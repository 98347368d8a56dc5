import { api, bodyOf, type OperationDetail } from "./api.js";
import { breakable, byId, element, setText } from "./dom.js";
import { showFacts } from "./facts-list.js";
import { attempt } from "./notice.js";
import { methodTag } from "./outline-view.js";
import { TryForm } from "./try-form.js";

const keptFormCount = 20;

/** One operation. The latest forms are kept, so what was typed stays and a stream goes on while another is tried. */
export class OperationView {
  /** Where the contract's paths start. */
  baseUrl = "";
  readonly #forms = new Map<string, TryForm>();
  #name = "";
  #handled: string[] = [];
  #wantsStream = false;

  constructor(private readonly onSent: () => void) {}

  show(name: string): void {
    this.#name = name;
    attempt(this.#load(name));
  }

  /** Has the next operation that is shown open its stream. */
  expectListener(): void {
    this.#wantsStream = true;
  }

  showHandled(names: string[]): void {
    this.#handled = names;
    byId("operation-handled", HTMLElement).hidden = !names.includes(this.#name);
  }

  async #load(name: string): Promise<void> {
    const wantsStream = this.#wantsStream;
    this.#wantsStream = false;
    const kept = this.#forms.get(name);
    const query = { ...kept?.wish, ...(wantsStream && { listens: true }) };
    const detail = await bodyOf(api.describeOperation({ path: { name }, query }));
    if (name !== this.#name) return;
    const form = kept ?? new TryForm(() => this.baseUrl, this.onSent);
    form.fill(detail);
    this.#keep(name, form);
    this.#render(detail, form);
    if (wantsStream) form.send();
  }

  #keep(name: string, form: TryForm): void {
    this.#forms.delete(name);
    this.#forms.set(name, form);
    for (const [oldName, old] of [...this.#forms].slice(0, -keptFormCount)) {
      old.answer.stop();
      this.#forms.delete(oldName);
    }
  }

  #render({ name, method, path, summary, facts }: OperationDetail, form: TryForm): void {
    byId("operation-title", HTMLElement).replaceChildren(
      methodTag(method),
      " ",
      element("code", "", ...breakable(path)),
    );
    setText(byId("operation-name", HTMLElement), name);
    setText(byId("operation-summary", HTMLElement), summary ?? "");
    showFacts(byId("operation-facts", HTMLElement), facts);
    this.showHandled(this.#handled);
    if (form.root.isConnected) return;
    byId("try", HTMLElement).replaceChildren(form.root);
    byId("answer", HTMLElement).replaceChildren(form.answer.root);
    byId("operation-request", HTMLElement).scrollTo(0, 0);
  }
}
