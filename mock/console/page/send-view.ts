import { parseExactJson } from "../../../runtime/base/exact-json.js";
import { messageOf } from "../../../runtime/base/json.js";
import { api, bodyOf, type DeclaredChannel } from "./api.js";
import { byId } from "./dom.js";
import { notify } from "./notice.js";

/** The dialog that sends a declared message. It keeps what was typed, for the next one. */
export class SendView {
  #channels: DeclaredChannel[] = [];
  readonly #open = byId("send", HTMLButtonElement);
  readonly #dialog = byId("send-dialog", HTMLDialogElement);
  readonly #channel = byId("send-channel", HTMLSelectElement);
  readonly #address = byId("send-address", HTMLInputElement);
  readonly #message = byId("send-message", HTMLSelectElement);
  readonly #payload = byId("send-payload", HTMLTextAreaElement);
  readonly #problem = byId("send-problem", HTMLElement);

  constructor(refresh: () => void) {
    this.#open.onclick = () => this.#dialog.showModal();
    byId("send-cancel", HTMLElement).onclick = () => this.#dialog.close();
    this.#channel.onchange = () => this.#showChannel();
    this.#dialog.onsubmit = (event) => {
      event.preventDefault();
      this.#problem.textContent = "";
      this.#send().then(refresh, (error: unknown) => (this.#problem.textContent = messageOf(error)));
    };
  }

  show(channels: DeclaredChannel[]): void {
    this.#channels = channels;
    this.#open.hidden = channels.length === 0;
    this.#channel.replaceChildren(...channels.map(({ name }) => new Option(name)));
    this.#showChannel();
  }

  has(channel: string): boolean {
    return this.#channels.some(({ name }) => name === channel);
  }

  open(channel: string): void {
    if (this.#channel.value !== channel) {
      this.#channel.value = channel;
      this.#payload.value = this.#problem.textContent = "";
      this.#showChannel();
    }
    this.#dialog.showModal();
  }

  #showChannel(): void {
    const { address = "", messages = [] } = this.#channels[this.#channel.selectedIndex] ?? {};
    this.#address.value = address;
    byId("send-address-field", HTMLElement).hidden = !address.includes("{");
    this.#message.replaceChildren(...messages.map((name) => new Option(name)));
  }

  async #send(): Promise<void> {
    const text = this.#payload.value.trim();
    // Channels may share an address, so that counts only where its parameters have been filled in.
    const isFilledIn = this.#address.value !== this.#channels[this.#channel.selectedIndex]?.address;
    const channel = (isFilledIn ? this.#address : this.#channel).value;
    const payload = text === "" ? undefined : parseExactJson(text);
    const sent = await bodyOf(api.emit({ body: { channel, message: this.#message.value, payload } }));
    this.#dialog.close();
    notify(`Sent ${sent.message} on ${sent.address}`);
  }
}
