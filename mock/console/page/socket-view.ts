import { parseExactJson, toJson } from "../../../runtime/base/exact-json.js";
import { type Frame, resumingSubprotocol } from "../../../runtime/contract/sockets.js";
import { sandboxPrefix } from "./api.js";
import { Arrivals } from "./arrivals.js";
import { byId, setText } from "./dom.js";

/** Listens to one channel's WebSocket. It stays open until another channel's is shown. */
export class SocketView {
  readonly #form = byId("socket", HTMLFormElement);
  readonly #path = byId("socket-path", HTMLInputElement);
  #channel = "";
  #socket: WebSocket | undefined;

  constructor() {
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      if (this.#socket) this.#close("Closed");
      else this.#open();
    };
  }

  show(channel: string, path: string | undefined): void {
    this.#form.hidden = path === undefined;
    if (path === undefined || channel === this.#channel) return;
    [this.#channel, this.#path.value] = [channel, path];
    this.#close("");
    byId("socket-events", HTMLElement).replaceChildren();
  }

  #open(): void {
    const path = this.#path.value.replace(/^\/?/, "/").replaceAll("#", "%23");
    // The subprotocol gives each message its name.
    const socket = new WebSocket(location.origin.replace(/^http/, "ws") + sandboxPrefix + path, resumingSubprotocol);
    const arrivals = new Arrivals();
    byId("socket-events", HTMLElement).replaceChildren();
    this.#socket = socket;
    this.#showState("Connecting");
    socket.onopen = () => {
      this.#showState("Open");
      byId("socket-events", HTMLElement).append(arrivals.root);
    };
    socket.onmessage = ({ data: text }: MessageEvent<string>) => {
      const { event, data, id } = parseExactJson(text) as Partial<Frame>;
      // The greeting has none.
      if (event !== undefined) arrivals.add(event, toJson(data ?? null), id);
    };
    socket.onclose = ({ code, reason }) => {
      if (socket !== this.#socket) return;
      this.#close(arrivals.root.isConnected ? `Closed with ${code} ${reason}` : "Not opened. Requests has the reason");
    };
  }

  #close(state: string): void {
    this.#socket?.close();
    this.#socket = undefined;
    this.#showState(state);
  }

  #showState(state: string): void {
    setText(byId("socket-state", HTMLElement), state);
    setText(byId("socket-toggle", HTMLElement), this.#socket ? "Disconnect" : "Connect");
  }
}
