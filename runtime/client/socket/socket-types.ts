import type { SocketShape } from "../../contract/operation-types.js";
import type { Arguments, HeaderValues, Part } from "../client-types.js";
import type { Subscription } from "../subscription.js";

export interface RequestOptions {
  /** How long to wait for the reply. 30,000 by default. */
  timeoutMs?: number;
  signal?: AbortSignal;
}

type Answered<Received extends SocketShape["received"]> = {
  [Name in keyof Received]: [Received[Name]["reply"]] extends [never] ? never : Name;
}[keyof Received];

/** A WebSocket channel. It connects when it is first used, and reconnects by itself while it is iterated. */
export interface Socket<Shape extends SocketShape> extends Subscription<Shape["sent"]> {
  /** Connects now. Messages wait until they are iterated. */
  open(): Promise<void>;
  /** Resolves once the message is on its way. Nothing is ever sent twice. */
  send<Name extends keyof Shape["received"]>(message: Name, payload: Shape["received"][Name]["payload"]): Promise<void>;
  /** Resolves to the reply with the same correlation id, or where the contract has none, to the next reply. */
  request<Name extends Answered<Shape["received"]>>(
    message: Name,
    payload: Shape["received"][Name]["payload"],
    options?: RequestOptions,
  ): Promise<Shape["received"][Name]["reply"]>;
}

type SocketInput<Shape extends SocketShape> = Part<"parameters", Shape["parameters"]> &
  Part<"query", Shape["query"] & { access_token?: string }> & {
    /** A browser cannot send them. */
    headers?: HeaderValues;
    /** Where to resume: the `cookie` of an earlier socket. */
    cookie?: string;
    signal?: AbortSignal;
    /** Called on each connection, for a server that must be told again what to send. */
    onOpen?: () => unknown;
  };

export type Connect<Shape extends SocketShape> = (...input: Arguments<SocketInput<Shape>>) => Socket<Shape>;
