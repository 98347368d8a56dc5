import type { SocketShape, StreamEvent } from "../contract/operation-types.js";

/** One client's connection. Its parameters and query are validated, and converted to their declared types. */
export interface SocketInput<Shape extends SocketShape, Request> {
  parameters: Shape["parameters"];
  query: Shape["query"];
  /** The handshake. It is the same object for all that happens on the connection. */
  request: Request;
  /** Aborted when the client leaves or the server stops. */
  signal: AbortSignal;
}

export interface SocketStreamInput<Shape extends SocketShape, Request> extends SocketInput<Shape, Request> {
  /** The `id` of the last event that the client has. */
  cookie: string | undefined;
  /** Accepts the client now. `cookie` is that of this point, and `restarted` says that the client's was of no use. */
  start: (from?: { cookie?: string; restarted?: boolean }) => void;
}

type Answer<Reply> = [Reply] extends [never] ? void | Promise<void> : Reply | Promise<Reply>;

export interface SocketHandler<Shape extends SocketShape, Request, More = unknown> {
  /** What the server sends unasked. To refuse the handshake, throw an `HttpError` before the first event. */
  stream?: (
    input: SocketStreamInput<Shape, Request> & More,
  ) => AsyncIterable<Shape["sent"]> | Promise<AsyncIterable<Shape["sent"]>>;
  /** By the name of a client's message. Each returns the reply, where one is declared. */
  on?: {
    [Name in keyof Shape["received"]]?: (
      payload: Shape["received"][Name]["payload"],
      input: SocketInput<Shape, Request> & More,
    ) => Answer<Shape["received"][Name]["reply"]>;
  };
}

/** A handler, as the code behind the types sees it. */
export interface AnySocketHandler extends Pick<SocketHandler<SocketShape, unknown>, "stream"> {
  on?: Record<string, (payload: unknown, input: SocketInput<SocketShape, unknown>) => Promise<StreamEvent | undefined>>;
}
