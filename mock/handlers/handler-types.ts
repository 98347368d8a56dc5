import type { AnyHandlerInput, AnyResult, HandlerInput, HandlerResult } from "../../runtime/http/handler-types.js";
import type { EmitRequest, SentMessage } from "../world/events/event-hub.js";

type Id = string | number | bigint;

/** The records at one path. A write is checked against the contract, and reaches every stream and LDAP. */
export interface RecordCollection<Item> {
  get(id: Id): Item | undefined;
  /** In the order of their creation. */
  list(): Item[];
  /** On a plain contract, the id and other required fields are made up where they are missing. */
  create(fields: Partial<Item>): Promise<Item>;
  /** Sets these fields, removes those that are undefined, and keeps the rest. A function gets the present record. */
  update(id: Id, fields: Partial<Item> | ((present: Item) => Partial<Item>)): Promise<Item>;
  /** With all that is below it. */
  delete(id: Id): Promise<void>;
}

export type AnyRecordTypes = Record<string, Record<string, unknown>>;

/** Takes the URL path of a collection, such as `/shops/1/orders`. */
export type RecordsAt<Types = AnyRecordTypes> = <Path extends keyof Types & string>(
  path: Path,
) => RecordCollection<Types[Path]>;

export interface HandlerContext<Input, Result, Types, Event> {
  /** The answer that the mock would give, a refusal too. It may be given other parts of the request to go by. */
  next: (changes?: Partial<Omit<Input, "request" | "content">>) => Promise<Result>;
  records: RecordsAt<Types>;
  emit: (event: Event) => SentMessage;
}

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function with no `return` falls through
type Answer<Result> = Result | undefined | void;

type HandlerOf<Input, Result, Types, Event> = (
  input: Input,
  context: HandlerContext<Input, Result, Types, Event>,
) => Answer<Result> | Promise<Answer<Result>>;

/** A team's own logic for one operation, as generated code types it. */
export type MockHandler<Op, Types, Event> = HandlerOf<HandlerInput<Op>, HandlerResult<Op>, Types, Event>;

export type AnyMockHandler = HandlerOf<AnyHandlerInput, AnyResult, AnyRecordTypes, EmitRequest>;

/** By the name of the operation. */
export type MockHandlers = Record<string, AnyMockHandler | undefined>;
