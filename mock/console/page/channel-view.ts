import type { ChannelDetail } from "./api.js";
import { byId, setText } from "./dom.js";
import { showFacts } from "./facts-list.js";
import type { SendView } from "./send-view.js";
import { SocketView } from "./socket-view.js";

const socketView = new SocketView();

export function showChannel(channel: ChannelDetail, send: SendView, listen: (operation: string) => void): void {
  const { name, address, summary = "", operation, socket, facts } = channel;
  setText(byId("channel-title", HTMLElement), address || name);
  setText(byId("channel-name", HTMLElement), name);
  setText(byId("channel-summary", HTMLElement), summary);
  showFacts(byId("channel-facts", HTMLElement), facts);
  socketView.show(name, socket);
  Object.assign(byId("channel-send", HTMLElement), { hidden: !send.has(name), onclick: () => send.open(name) });
  const onclick = (): void => listen(operation ?? "");
  Object.assign(byId("channel-listen", HTMLElement), { hidden: operation === undefined, onclick });
}
