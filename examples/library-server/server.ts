import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Library } from "./core/library.js";
import type { Fault } from "./faults/fault.js";
import { createFeed } from "./transports/feed.js";
import { sendCallbacks, sendWebhooks } from "./transports/hooks.js";
import { createListener } from "./transports/http.js";
import { serveSockets } from "./transports/sockets.js";

export interface LibraryOptions {
  /** 0, the default, picks a free one. */
  port?: number;
  webhookUrl?: string;
  fault?: Fault;
}

export interface LibraryServer {
  url: string;
  library: Library;
  stop: () => void;
}

export async function startLibrary({ port = 0, webhookUrl, fault = {} }: LibraryOptions = {}): Promise<LibraryServer> {
  const library = new Library();
  const feed = createFeed(library, fault);
  const server = createServer(createListener(library, feed, fault));
  const dropSockets = serveSockets(server, feed);
  sendCallbacks(feed, library);
  if (webhookUrl !== undefined) sendWebhooks(feed, webhookUrl);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    library,
    stop() {
      dropSockets();
      server.close().closeAllConnections();
    },
  };
}
