import { parseExactJson, toJson } from "../../../runtime/base/exact-json.js";
import { messageOf } from "../../../runtime/base/json.js";
import { type Block, readEvents } from "../../../runtime/client/read-events.js";
import { readJsonLines } from "../../../runtime/client/read-json-lines.js";
import { essenceOf, eventStreamType, isJsonLinesType } from "../../../runtime/contract/media.js";
import { Arrivals } from "./arrivals.js";
import { button, element, formatCount, formatDuration, setText } from "./dom.js";
import type { TypedRequest } from "./typed-request.js";

const shownLength = 500_000;

/** A browser has six connections to a host, so only one stream is kept open. */
let openStream: AbortController | undefined;

/** Sends a request, and shows its answer as it comes. */
export class AnswerView {
  readonly root = element("div", "answer", heading(), element("p", "hint", "Send the request to see its answer."));
  #call: AbortController | undefined;

  stop(): void {
    this.#call?.abort();
  }

  async send(request: () => TypedRequest, asksForStream: boolean, onAnswered: () => void): Promise<void> {
    this.stop();
    const call = (this.#call = new AbortController());
    const state = Object.assign(element("span", "took", "Waiting"), { role: "status" });
    const stop = button("Stop", () => call.abort());
    const [top, content] = [heading(state, stop), element("div", "")];
    this.root.replaceChildren(top, content);
    const started = performance.now();
    try {
      const { url, ...init } = request();
      // With no credentials, the console's own password stays out of it, and a 401 opens no prompt.
      const response = await fetch(url, {
        ...init,
        signal: call.signal,
        credentials: "omit",
        cache: "no-store",
        redirect: "manual",
      });
      onAnswered();
      if (response.type === "opaqueredirect") throw new Error("It is a redirect, which a browser hides. curl shows it");
      const { status, statusText, ok, headers, body } = response;
      state.before(element("span", ok ? "status" : "status refused", `${status} ${statusText}`));
      content.append(headerList(headers));
      const type = essenceOf(headers.get("content-type") ?? "");
      if (body && (type === eventStreamType || isJsonLinesType(type) || (ok && asksForStream))) {
        openStream?.abort();
        openStream = call;
        setText(state, "Open");
        await showEvents(type === eventStreamType ? readEvents(body, () => undefined) : readJsonLines(body), content);
        setText(state, "Ended");
      } else {
        if (body) content.append(element("pre", "body", await textIn(body)));
        setText(state, formatDuration(performance.now() - started));
      }
    } catch (error) {
      setText(state, call.signal.aborted ? "Stopped" : "Failed");
      if (!call.signal.aborted)
        content.prepend(Object.assign(element("p", "problem", messageOf(error)), { role: "alert" }));
    } finally {
      stop.remove();
    }
  }
}

function heading(...more: HTMLElement[]): HTMLElement {
  return element("div", "controls", element("h3", "", "Answer"), ...more);
}

function headerList(headers: Headers): HTMLElement {
  const lines = [...headers].map(([name, value]) => `${name}: ${value}`);
  return element(
    "details",
    "",
    element("summary", "", `${lines.length} headers`),
    element("pre", "", lines.join("\n")),
  );
}

async function showEvents(blocks: AsyncIterable<Block>, container: HTMLElement): Promise<void> {
  const arrivals = new Arrivals();
  container.append(arrivals.root);
  for await (const { event = "message", id, data } of blocks) if (data !== undefined) arrivals.add(event, data, id);
}

async function textIn(body: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<string> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if ((text += chunk.value).length <= shownLength) continue;
    await reader.cancel();
    return `${text.slice(0, shownLength)}\n… cut off after ${formatCount(shownLength)} characters`;
  }
  try {
    return toJson(parseExactJson(text), 2);
  } catch {
    return text;
  }
}
