import { toJson } from "../../base/exact-json.js";
import { isObject, preview } from "../../base/json.js";
import type { ClientMessage } from "../../contract/client-contract.js";
import type { Message } from "../../contract/contract.js";
import { fitsOutline, likeliestOf } from "../../contract/outline.js";
import { refTo } from "../../contract/schema.js";
import type { SocketChannel } from "../../contract/sockets.js";
import type { ClientContext } from "../call.js";
import { problemWith } from "../check-payload.js";
import { ResponseError } from "../read-response.js";

export interface Recognised {
  message: Message;
  data: unknown;
}

const isText = (message: ClientMessage): boolean => message.isText === true;

/** Turns frames into a channel's messages, and payloads into frames. */
export class SocketMessages {
  readonly #expected: Message[];
  /** Those of the other channels at the same path, which come on the same socket. */
  readonly #others: Message[];

  constructor(
    private readonly client: ClientContext,
    private readonly socket: SocketChannel,
  ) {
    const { sent, received, channel } = socket;
    this.#expected = [...new Set([...sent, ...received.flatMap(({ replies }) => replies)])];
    this.#others = client.contract.channels
      .filter((each) => each !== channel && each.paths?.[0] === channel.paths?.[0])
      .flatMap(({ messages }) => messages);
  }

  /** `possible` has the messages that the frame may be. It is empty for one that the channel does not declare. */
  read(text: string, isFramed: boolean): { id?: string; possible: Recognised[] } {
    const { schemas } = this.client.contract;
    const value = this.#parse(text);
    if (isFramed) {
      const { id, event, data } = isObject(value) ? value : {};
      const named = this.#expected.filter((message) => message.event === event).map((message) => ({ message, data }));
      return { id: typeof id === "string" ? id : undefined, possible: this.#valid(named, text) };
    }
    const readings = [...this.#expected, ...this.#others].map((message) => ({
      message,
      data: isText(message) ? text : value,
    }));
    const fitting = readings.filter(({ message, data }) => fitsOutline(refTo(message.schemaName), data, schemas));
    // Any frame is text, so that reading comes last.
    const structured = fitting.filter(({ message }) => !isText(message));
    const likeliest = likeliestOf(structured.length > 0 ? structured : fitting, schemas);
    const isOwn = ({ message }: Recognised): boolean => this.#expected.includes(message);
    // The validators say why it is none of them.
    const tried = fitting.length === 0 && this.client.options.validators ? readings : likeliest;
    return { possible: this.#valid(tried.filter(isOwn), text) };
  }

  write(message: Message, payload: unknown): string {
    const problem = problemWith(this.client.options, message, payload);
    if (problem !== undefined) throw new TypeError(problem);
    return isText(message) && typeof payload === "string" ? payload : toJson(payload ?? null);
  }

  #valid(tried: Recognised[], text: string): Recognised[] {
    const problems = tried.map(({ message, data }) => problemWith(this.client.options, message, data));
    if (tried.length === 0 || problems.includes(undefined)) return tried.filter((_, index) => !problems[index]);
    throw new ResponseError(`${this.socket.name} got ${preview(text)}. ${problems.slice(0, 5).join(". ")}`, 200, text);
  }

  #parse(text: string): unknown {
    try {
      return (this.client.options.parseJson ?? JSON.parse)(text);
    } catch {
      return text;
    }
  }
}
