import type { JsonObject } from "../../runtime/base/json.js";
import type { Channel } from "../../runtime/contract/contract.js";

/** An event, with as much around it as its transport has. */
export interface WireEvent {
  text: string;
  /** The `event:` and `id:` of SSE. */
  name?: string;
  id?: string;
  headers?: JsonObject;
  /** On a broker: its topic, the channels that have that topic, and the values of their parameters in it. */
  address?: string;
  channels?: Channel[];
  parameters?: Record<string, string>;
  /** Of a webhook: whether it came to a URL that the check gave out, and what is wrong with its signature. */
  isRegistered?: boolean;
  signatureFlaw?: string;
}

/** Takes the events of any transport. */
export interface Listener {
  onEvent: (event: WireEvent) => void;
  onEnd: (reason: string) => void;
  /** Closes the connection. */
  signal: AbortSignal;
}
