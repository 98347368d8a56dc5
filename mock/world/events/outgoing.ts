import type { JsonObject } from "../../../runtime/base/json.js";
import type { Channel, Message } from "../../../runtime/contract/contract.js";
import type { Change } from "../../state/directory/change-log.js";
import type { Located } from "../../state/directory/entry.js";
import type { MockEvent } from "../tapped-sink.js";

/** A valid message, with all that any protocol needs to send it. `data` is its payload, and `id` the cookie to resume after it. */
export interface Outgoing extends MockEvent {
  channel: Channel;
  message: Message;
  /** The channel's address with its parameters filled in. */
  address: string;
  parameters: Record<string, string>;
  /** Those of them that are known. A reader of any value gets a message whose parameter is made up. */
  scope: Record<string, string>;
  /** The declared ones, with the correlation id if it goes there. */
  headers: JsonObject;
  /** The payload, serialised. */
  text: string;
  /** For a change, it is the same in each replay. */
  messageId: string;
  /** The record's id, unless the contract says otherwise. */
  key?: unknown;
  correlationId?: unknown;
  /** The path of the record that it tells of. */
  subject?: string;
  /** That record, as the change left it or found it. */
  located?: Located;
}

/** What happened to one record. `present` is a record that was there when a watch began, and has no `change`. */
export interface RecordEvent {
  op: "present" | "add" | "modify" | "delete";
  subject: Located;
  change?: Change;
}

/** The messages that tell of a change on a channel. It gives the same ones whenever it is asked. */
export type Teller = (channel: Channel, event: RecordEvent) => Outgoing[];
