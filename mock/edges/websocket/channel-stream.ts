import { abortFlagOf } from "../../../runtime/base/abort-flag.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { EventSink } from "../../../runtime/streams/event-sink.js";
import type { EventHub, Opened } from "../../world/events/event-hub.js";
import type { Outgoing } from "../../world/events/outgoing.js";
import type { OpenStreams, Tap } from "../../world/open-streams.js";
import { tappedSink } from "../../world/tapped-sink.js";
import { expiredCookie, tapRequest } from "../http/tap-streams.js";
import type { Scope } from "./scope.js";

/** One reader's messages from the channels at a URL, as one of the open streams. */
export class ChannelStream {
  readonly #controller = new AbortController();
  readonly #tap: Tap;
  #sink: EventSink | undefined;
  #ending: "end" | "cut" | undefined;

  /** It refuses with 503 when too many are open. */
  constructor(
    readonly scope: Scope,
    readonly hub: EventHub,
    request: HttpRequest,
    streams: OpenStreams,
  ) {
    const [first, ...others] = scope.channels;
    const { signal } = this.#controller;
    this.#tap = tapRequest(streams, request, {
      names: [first.name, ...others.map(({ name }) => name)],
      signal,
      cut: this.cut,
    });
    hub.closed.addEventListener("abort", () => this.#finish("end"), { signal });
    if (hub.closed.aborted) this.cut();
    request.onClose(this.cut);
  }

  readonly cut = (): void => this.#finish("cut");

  open(cookie?: string): Promise<Opened> {
    return this.hub.open({
      ...this.scope,
      cookie: cookie !== undefined && this.#tap.expiresCookie() ? expiredCookie : cookie,
      signal: this.#controller.signal,
      takesSamples: true,
      onLost: this.cut,
    });
  }

  /** Sends the messages until either side is done. Replies go to the sink that it returns. */
  start(messages: AsyncIterable<Outgoing>, target: EventSink, onError: (error: unknown) => void): EventSink {
    this.#sink = target;
    if (this.#ending) target[this.#ending]();
    const sink = tappedSink(target, this.#tap);
    void this.#pump(messages, sink).catch(onError).finally(this.cut);
    return sink;
  }

  async #pump(messages: AsyncIterable<Outgoing>, sink: EventSink): Promise<void> {
    const flag = abortFlagOf(this.#controller.signal);
    for await (const outgoing of messages) {
      if (flag.isAborted) return;
      const pause = sink.send(outgoing, outgoing.text);
      if (pause) await pause;
    }
  }

  #finish(how: "end" | "cut"): void {
    if (this.#ending) return;
    this.#ending = how;
    this.#sink?.[how]();
    this.#controller.abort();
  }
}
