import type { IncomingHttpHeaders } from "node:http";
import type { Change, Listener } from "../core/changes.js";
import type { Document } from "../core/document.js";
import type { Answer, Call } from "../core/exchange.js";
import type { Fields } from "../core/json.js";
import type { Library } from "../core/library.js";

export type Transport = "sse" | "ndjson" | "websocket" | "webhook" | "callback";

/** The places where the server can be made to go wrong. With none of them set, it is sound. */
export interface Fault {
  /** Changes the server's own idea of its contract. */
  misread?: (document: Document) => void;
  /** Lets in a request that lacks the right credential. */
  admit?: (operation: string, headers: IncomingHttpHeaders) => boolean;
  /** Stands in for the handlers of these operations. `sound` is the real one. */
  handlers?: Record<string, (call: Call, sound: (call: Call) => Answer, library: Library) => Answer>;
  /** Is told of each request whose body is refused. */
  refused?: (operation: string, path: Call["path"], library: Library) => void;
  /** Stands between the changes and each reader on a transport. */
  deliver?: Partial<Record<Transport, (send: Listener, library: Library) => Listener>>;
  /** Readers on this transport get the changes of every parent. */
  unscoped?: Transport;
  /** Alters what a resumed stream is sent first. `seen` is what came before the cut. */
  replay?: (missed: Change[], seen: Change[]) => Change[];
}

export type Faults = Record<string, Fault>;

/** Alters the body of an operation's answer. */
export function answering(operation: string, alter: (body: Fields, call: Call, library: Library) => unknown): Fault {
  return {
    handlers: {
      [operation]: (call, sound, library) => {
        const answer = sound(call);
        return { ...answer, body: alter(answer.body as Fields, call, library) };
      },
    },
  };
}

/** Alters parts of a request on its way to the handler. */
export function hearing(operation: string, alter: (call: Call, library: Library) => Partial<Call>): Fault {
  return { handlers: { [operation]: (call, sound, library) => sound({ ...call, ...alter(call, library) }) } };
}
