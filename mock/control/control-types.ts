import type { TokenOptions } from "../auth/accounts.js";
import type { AnyRecordTypes, MockHandlers, RecordsAt } from "../handlers/handler-types.js";
import type { Fixtures } from "../state/fixtures/open-fixtures.js";
import type { EmitRequest, SentMessage } from "../world/events/event-hub.js";
import type { ActionCall, Dump, Fault, LoggedRequest, OpenStream, SetFault } from "../world/world-types.js";

export interface Destination {
  /** The path of the new parent, or of the collection there. */
  to?: string;
  id?: string | number;
}

/** One declared message, as the `emit()` of generated code takes it. */
export interface Emitted<Channel, Message, Payload, Parameters> extends Pick<EmitRequest, "headers" | "key"> {
  channel: Channel;
  message?: Message;
  payload?: Payload;
  parameters?: Partial<Parameters>;
}

/** `Name` stands for the contract's operations and streams, `Records` for its fixtures, and `Event` for its messages. */
export interface MockControl<
  Name extends string = string,
  Records = Fixtures,
  Event = EmitRequest,
  Handlers = MockHandlers,
  Types = AnyRecordTypes,
> {
  /** Goes back to the fixtures, and forgets faults, overrides, requests and actions. Open streams get the differences. */
  reset(): Promise<void>;
  /** Makes these fixtures the whole state. */
  load(fixtures: Records): Promise<void>;
  /** Adds these fixtures to the state. */
  add(fixtures: Records): Promise<void>;
  /** The state as fixtures, which can be saved as JSON. */
  dump(): Dump;
  /** Gives the record at a path another parent, another id, or both. Resolves to its new path. */
  move(path: string, destination: string | Destination): Promise<string>;
  /** Sends a declared message to the readers of its channel, after validating it. A missing payload is made up. */
  emit(event: Event): SentMessage;
  /** Puts handlers before those that are there, until the next reset. */
  use(handlers: Handlers): void;
  records: RecordsAt<Types>;
  /** The latest 1,000 over every protocol, oldest first. */
  requests(filter?: { operation?: Name }): LoggedRequest[];
  /** The latest 1,000 calls of the dialect's actions that succeeded, oldest first. */
  actions(): ActionCall[];
  /** The open ones, of every protocol. */
  streams(): OpenStream[];
  /** Drops a stream's connection. False when it is not open. */
  cutStream(id: number): boolean;
  addFault(fault: Fault<Name>): SetFault;
  faults(): SetFault[];
  /** Clears one fault, or all. */
  clearFaults(id?: number): void;
  /** A signed JWT that this mock takes. */
  token(options?: TokenOptions): Promise<string>;
}
