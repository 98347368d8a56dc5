import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { toJson } from "../../runtime/base/exact-json.js";
import { mapValues, messageOf } from "../../runtime/base/json.js";
import { checkSignature } from "../../runtime/webhooks/signature.js";
import type { Listener } from "./listener.js";

const ownPaths = "/livespec/";
const bodyLimit = 2 ** 20;

/** Takes the webhooks and callbacks of one run on 127.0.0.1, and answers each with 200. */
export class WebhookReceiver {
  readonly #listeners = new Map<string, { listener: Listener; takesOthers: boolean }>();
  readonly #server = createServer((request, response) => {
    this.#receive(request).then(
      (status) => response.writeHead(status).end(),
      () => response.destroy(),
    );
  });

  private constructor(
    /** Whether the user chose the port, and so may have set the server up to send there. */
    readonly isKnown: boolean,
    readonly secret: string | undefined,
  ) {}

  static async open(port: number, secret: string | undefined): Promise<WebhookReceiver> {
    const receiver = new WebhookReceiver(port !== 0, secret);
    await once(receiver.#server.listen(port, "127.0.0.1"), "listening");
    return receiver;
  }

  /** Gives a URL that is this listener's alone. With `takesOthers`, it also gets what comes to no such URL. */
  listen(listener: Listener, takesOthers: boolean): string {
    const path = ownPaths + randomUUID();
    this.#listeners.set(path, { listener, takesOthers });
    listener.signal.addEventListener("abort", () => this.#listeners.delete(path));
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}${path}`;
  }

  async close(): Promise<void> {
    const closed = once(this.#server, "close");
    this.#server.close().closeAllConnections();
    await closed;
  }

  async #receive(request: IncomingMessage): Promise<number> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of request as AsyncIterable<Buffer>)
      if ((size += chunk.length) <= bodyLimit) chunks.push(chunk);
    if (size > bodyLimit) return 413;
    const [body, { url = "" }] = [Buffer.concat(chunks), request];
    const headers = mapValues(request.headers, String);
    const isForm = headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
    const text = isForm ? toJson(Object.fromEntries(new URLSearchParams(body.toString()))) : body.toString();
    const event = { text, headers, signatureFlaw: this.#signatureFlaw(headers, body) };
    for (const [path, { listener, takesOthers }] of this.#listeners) {
      const isRegistered = url.startsWith(path);
      if (isRegistered || (takesOthers && !url.startsWith(ownPaths))) listener.onEvent({ ...event, isRegistered });
    }
    return 200;
  }

  #signatureFlaw(headers: Record<string, string>, body: Buffer): string | undefined {
    try {
      if (this.secret !== undefined) checkSignature([this.secret], headers, body);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }
}
