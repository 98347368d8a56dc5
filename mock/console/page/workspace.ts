import type { Change, Outline } from "./api.js";
import { showChannel } from "./channel-view.js";
import { parentOf } from "./dn.js";
import { byId } from "./dom.js";
import { EntryView } from "./entry-view.js";
import { notify } from "./notice.js";
import { OperationView } from "./operation-view.js";
import { OutlineView } from "./outline-view.js";
import { currentPlace, goTo, hashOf, notePlace, type Place } from "./place.js";
import { RecordsView } from "./records-view.js";
import type { SendView } from "./send-view.js";
import { TreeView } from "./tree-view.js";

/** The contract and the directory. The URL's hash says which is shown, and what in it. */
export class Workspace {
  readonly #entry = new EntryView();
  readonly #outlineView = new OutlineView();
  readonly #operation: OperationView;
  readonly #tree = new TreeView({
    isUnsaved: (dn) => this.#entry.isUnsaved(dn),
    show: (dn) => {
      this.#selectedDn = dn;
      byId("view-directory", HTMLAnchorElement).href = hashOf({ kind: "directory", name: dn });
      if (!this.#isInDirectory) return;
      this.#entry.show(dn);
      notePlace({ kind: "directory", name: dn });
    },
  });
  readonly #records = new RecordsView((page) => {
    byId("entry-panel", HTMLElement).hidden = !page?.selected;
    if (page) this.#outlineView.select({ kind: "records", name: page.collection });
    if (page?.selected) this.#entry.show(page.selected.dn);
  });
  #outline: Outline | undefined;
  #place: Place | undefined;
  #selectedDn = "";

  constructor(
    private readonly send: SendView,
    onSent: () => void,
  ) {
    this.#operation = new OperationView(onSent);
    this.#entry.onDraft = () => this.#tree.render();
    this.#entry.onDeleted = (dn) => {
      if (!this.#isInDirectory) return this.#records.backToCollection();
      this.#tree.reveal(parentOf(dn));
      this.#tree.focus();
    };
    addEventListener("hashchange", () => this.#showPlace());
  }

  get #isInDirectory(): boolean {
    return this.#place?.kind === "directory";
  }

  /** At the start, and after a reload of the mock. */
  showContract(outline: Outline, baseUrl: string): void {
    [this.#outline, this.#operation.baseUrl] = [outline, baseUrl];
    this.#outlineView.show(outline);
    const first = placesIn(outline)[0];
    for (const id of ["views", "dialect"]) byId(id, HTMLElement).hidden = !first;
    if (first) byId("view-contract", HTMLAnchorElement).href = hashOf(first);
    this.#tree.model.touchAll();
    this.#entry.refresh();
    this.#showPlace();
  }

  showHandled(names: string[]): void {
    this.#outlineView.showHandled(names);
    this.#operation.showHandled(names);
  }

  focusSearch(): void {
    byId(this.#isInDirectory ? "find" : "search", HTMLInputElement).select();
  }

  reveal({ dn, path, kind }: Change): void {
    if (this.#isInDirectory) this.#tree.reveal(dn);
    else goTo(kind === "record" && path ? { kind: "records", name: path } : { kind: "directory", name: dn });
  }

  changed({ dn, op }: Change): void {
    this.#entry.touch(dn);
    this.#records.refresh();
    if (op === "modify") return;
    this.#tree.model.touch(dn);
    if (this.#isInDirectory) this.#tree.refresh();
  }

  renamed(first: Change, second: Change): void {
    const rename = { from: first.dn, to: second.dn };
    this.#entry.rename(rename);
    this.#tree.rename(rename);
    this.#records.rename(first.path, second.path);
    // A rename may also bring back the entry that is shown as deleted.
    if (this.#isInDirectory) for (const refresh of [this.#tree.refresh, this.#entry.refresh]) refresh();
    else this.#records.refresh();
  }

  #showPlace(): void {
    if (!this.#outline) return;
    const place = this.#wantedPlace(this.#outline);
    const { kind, name } = place;
    const isAnotherKind = kind !== this.#place?.kind;
    this.#place = place;
    document.body.dataset.place = kind;
    for (const [view, isShown] of Object.entries({ contract: !this.#isInDirectory, directory: this.#isInDirectory })) {
      const link = byId(`view-${view}`, HTMLAnchorElement);
      link.ariaCurrent = String(isShown);
      if (isShown) link.href = hashOf(place);
    }
    if (isAnotherKind) byId("entry-panel", HTMLElement).hidden = kind !== "directory";
    this.#records.show(kind === "records" ? name : undefined);
    if (kind === "directory") return this.#showDirectory(name || this.#selectedDn, isAnotherKind);
    if (kind !== "records") this.#outlineView.select(place);
    if (kind === "operation") this.#operation.show(name);
    const channel = this.#outline.channels.find((each) => kind === "channel" && each.name === name);
    if (channel) showChannel(channel, this.send, (operation) => this.#listen(operation));
  }

  #wantedPlace(outline: Outline): Place {
    const [wanted, places] = [currentPlace(), placesIn(outline)];
    if (wanted?.kind === "directory" || (wanted?.kind === "records" && places.length > 0)) return wanted;
    if (wanted && places.some(({ kind, name }) => kind === wanted.kind && name === wanted.name)) return wanted;
    if (wanted) notify(`The contract has no ${wanted.kind} ${wanted.name}`, "failed");
    return places[0] ?? { kind: "directory", name: "" };
  }

  #showDirectory(dn: string, isArriving: boolean): void {
    if (dn && (isArriving || dn !== this.#selectedDn)) this.#tree.reveal(dn);
    else this.#tree.refresh();
  }

  #listen(operation: string): void {
    this.#operation.expectListener();
    goTo({ kind: "operation", name: operation });
  }
}

function placesIn({ groups, channels }: Outline): Place[] {
  return [
    ...groups.flatMap(({ operations }) => operations.map(({ name }): Place => ({ kind: "operation", name }))),
    ...channels.map(({ name }): Place => ({ kind: "channel", name })),
  ];
}
