import { parseExactJson, toJson } from "../../../runtime/base/exact-json.js";
import { isObject, messageOf } from "../../../runtime/base/json.js";
import { api, bodyOf, type Entry, unlessGone } from "./api.js";
import { type Rename, renamed, renameKeys } from "./dn.js";
import { byId, element, setText } from "./dom.js";
import { notify, paced } from "./notice.js";
import { askToDelete, askToRename } from "./questions.js";

interface Draft {
  text: string;
  /** The record as it was when the edit began. */
  base: string;
}

const textOf = (entry: Entry | undefined): string => {
  const content = entry?.record ?? entry?.attributes;
  return content ? toJson(content, 2) : "";
};

/** One entry as JSON and as LDIF. An unsaved edit stays until it is saved or discarded, whatever else is selected. */
export class EntryView {
  /** Called when an entry gains or loses an unsaved edit. */
  onDraft = (): void => undefined;
  onDeleted: (dn: string) => void = () => undefined;
  readonly #drafts = new Map<string, Draft>();
  readonly #editor = byId("json", HTMLTextAreaElement);
  readonly #problem = byId("entry-problem", HTMLElement);
  #wanted = "";
  /** What is on screen, which typing and the buttons act on. It trails `#wanted` by one request. */
  #dn = "";
  #entry: Entry | undefined;
  #shownText = "";

  constructor() {
    this.#editor.oninput = () => this.#edit(this.#editor.value);
    this.#editor.onkeydown = (event) => {
      if (!(event.ctrlKey || event.metaKey) || !["Enter", "s"].includes(event.key)) return;
      event.preventDefault();
      void this.#save();
    };
    byId("save", HTMLElement).onclick = () => void this.#save();
    byId("discard", HTMLElement).onclick = () => (this.#edit(this.#shownText), this.#editor.focus());
    byId("rename", HTMLElement).onclick = () => this.#entry && askToRename(this.#entry);
    byId("delete", HTMLElement).onclick = () => {
      const entry = this.#entry;
      if (entry) askToDelete(entry, () => (this.#drafts.delete(entry.dn), this.onDeleted(entry.dn)));
    };
    addEventListener("beforeunload", (event) => this.#drafts.size > 0 && event.preventDefault());
  }

  readonly refresh = paced(async () => {
    const dn = this.#wanted;
    const entry = dn ? await unlessGone(api.getEntry({ query: { dn } })) : undefined;
    if (!dn || dn !== this.#wanted) return;
    const isAnother = dn !== this.#dn;
    if (isAnother) this.#problem.textContent = "";
    [this.#dn, this.#entry, this.#shownText] = [dn, entry, textOf(entry)];
    if (this.#drafts.get(dn)?.text === this.#shownText) this.#edit(this.#shownText);
    this.#render();
    if (isAnother) for (const pane of [this.#editor, byId("ldif", HTMLElement)]) pane.scrollTo(0, 0);
  }, 40);

  show(dn: string): void {
    this.#wanted = dn;
    this.refresh();
  }

  touch(dn: string): void {
    if (dn === this.#wanted) this.refresh();
  }

  rename(rename: Rename): void {
    renameKeys(this.#drafts, rename);
    this.#dn = renamed(this.#dn, rename);
  }

  isUnsaved(dn: string): boolean {
    return this.#drafts.has(dn);
  }

  #edit(text: string): void {
    const draft = this.#drafts.get(this.#dn);
    if (text === this.#shownText) this.#drafts.delete(this.#dn);
    else this.#drafts.set(this.#dn, { text, base: draft?.base ?? this.#shownText });
    this.#problem.textContent = "";
    this.#render();
    if (this.isUnsaved(this.#dn) !== (draft !== undefined)) this.onDraft();
  }

  #render(): void {
    const [entry, draft] = [this.#entry, this.#drafts.get(this.#dn)];
    const text = draft?.text ?? this.#shownText;
    if (this.#editor.value !== text) {
      const { selectionStart, selectionEnd } = this.#editor;
      this.#editor.value = text;
      const isTyping = document.activeElement === this.#editor;
      this.#editor.setSelectionRange(isTyping ? selectionStart : 0, isTyping ? selectionEnd : 0);
    }
    setText(byId("entry-name", HTMLElement), entry?.path ?? entry?.name ?? "Deleted");
    setText(byId("entry-dn", HTMLElement), this.#dn === entry?.name ? "" : this.#dn);
    setText(byId("entry-state", HTMLElement), stateOf(entry, draft));
    showLdif(entry?.ldif ?? "");
    byId("json-pane", HTMLElement).hidden = text === "" && !draft;
    byId("record-actions", HTMLElement).hidden = !entry || entry.kind === "collection" || entry.name === entry.dn;
    for (const id of ["save", "discard"]) byId(id, HTMLElement).ariaDisabled = String(!draft);
  }

  async #save(): Promise<void> {
    const [dn, draft] = [this.#dn, this.#drafts.get(this.#dn)];
    if (!draft) return;
    try {
      await bodyOf(api.replaceRecord({ query: { dn }, body: parseRecord(draft.text) }));
      // What was typed while the request was under way is a new draft, and stays.
      if (this.#drafts.get(dn) === draft) this.#drafts.delete(dn);
      notify("Saved");
      this.onDraft();
      this.refresh();
    } catch (error) {
      if (dn === this.#dn) this.#problem.textContent = messageOf(error);
      else notify(`${dn} was not saved: ${messageOf(error)}`, "failed");
    }
  }
}

function parseRecord(text: string): Record<string, unknown> {
  let record: unknown;
  try {
    record = parseExactJson(text);
  } catch (cause) {
    throw new Error(`This is not JSON: ${messageOf(cause)}`, { cause });
  }
  if (isObject(record)) return record;
  throw new Error("A record must be a JSON object");
}

function stateOf(entry: Entry | undefined, draft: Draft | undefined): string {
  if (!entry) return `This entry no longer exists.${draft ? " Your edit is kept here." : ""}`;
  const isOvertaken = draft && draft.base !== textOf(entry);
  return isOvertaken ? "This record has changed since you began to edit it. Saving overwrites that change." : "";
}

function showLdif(ldif: string): void {
  const view = byId("ldif", HTMLElement);
  if (view.textContent === ldif) return;
  const lines = document.createDocumentFragment();
  for (const [, name, value] of ldif.matchAll(/([^:]+::?)(.*\n)/g))
    lines.append(element("code", "", element("b", "", name), value));
  view.replaceChildren(lines);
}
