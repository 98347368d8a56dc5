import { messageOf } from "../../../runtime/base/json.js";
import { decodeOnce } from "../../../runtime/contract/path-template.js";
import { bodyOf, clientWith, reach, type Sandbox, sandboxPrefix, unlessGone } from "./api.js";
import { button, byId, element, KeyedList, setText } from "./dom.js";
import { paced } from "./notice.js";

const ownId = sandboxPrefix ? decodeOnce(sandboxPrefix.slice("/_sandbox/".length)) : undefined;
const mockConsole = "/_livespec";
/** The mock's own routes, which still answer when this sandbox has ended. */
const mock = clientWith({ baseUrl: location.origin + mockConsole, fetch: reach });

/** The dialog that lists, opens, makes and ends sandboxes. Each has its own console, so opening one is a link. */
export class SandboxesView {
  readonly #dialog = byId("sandboxes-dialog", HTMLDialogElement);
  readonly #problem = byId("sandboxes-problem", HTMLElement);
  readonly #list = new KeyedList<Sandbox | undefined>(byId("sandboxes", HTMLElement), {
    key: (sandbox) => sandbox?.id ?? "",
    create: (sandbox) => this.#rowFor(sandbox),
    update: (row, sandbox) => row.querySelector("a")?.setAttribute("href", consoleOf(sandbox)),
  });

  constructor() {
    const opener = byId("sandbox", HTMLElement);
    if (ownId) Object.assign(opener, { textContent: `Sandbox ${ownId}`, className: "inside" });
    opener.onclick = () => {
      this.#problem.textContent = "";
      this.#dialog.showModal();
      this.refresh();
    };
    byId("sandboxes-close", HTMLElement).onclick = () => this.#dialog.close();
    byId("sandbox-new", HTMLElement).onclick = () =>
      this.#attempt(bodyOf(mock.createSandbox()).then((made) => location.assign(consoleOf(made))));
    byId("ended-back", HTMLElement).onclick = () => location.assign(consoleOf(undefined));
  }

  readonly refresh = paced(async () => {
    const sandboxes = await bodyOf(mock.sandboxes());
    if (this.#dialog.open) this.#list.show([undefined, ...sandboxes.toReversed()]);
    const hasEnded = ownId !== undefined && !sandboxes.some(({ id }) => id === ownId);
    setText(
      byId("ended-text", HTMLElement),
      hasEnded ? `The sandbox ${ownId} has ended, and its records are gone.` : "",
    );
    document.body.classList.toggle("ended", hasEnded);
  }, 200);

  /** The list matters while it is open, and while it may explain a lost connection. */
  poll(isLive: boolean): void {
    if (this.#dialog.open || (ownId && (!isLive || document.body.classList.contains("ended")))) this.refresh();
  }

  #attempt(work: Promise<unknown>): void {
    this.#problem.textContent = "";
    work.catch((error: unknown) => (this.#problem.textContent = messageOf(error)));
  }

  #rowFor(sandbox: Sandbox | undefined): HTMLElement {
    const isOwn = sandbox?.id === ownId;
    const link = Object.assign(element("a", "", sandbox?.id ?? "The mock itself"), { ariaCurrent: String(isOwn) });
    const end = async (id: string): Promise<void> => {
      await unlessGone(mock.endSandbox({ path: { id } }));
      if (isOwn) location.assign(consoleOf(undefined));
      else this.refresh();
    };
    return element(
      "li",
      "",
      link,
      isOwn && element("span", "badge", "shown"),
      sandbox && button("End", () => this.#attempt(end(sandbox.id)), `End ${sandbox.id}`),
    );
  }
}

/** At the same place as this one. */
function consoleOf(sandbox: Sandbox | undefined): string {
  return `${sandbox ? new URL(sandbox.controlUrl).pathname : mockConsole}/${location.hash}`;
}
