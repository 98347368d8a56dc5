import { toJson } from "../base/exact-json.js";
import { preview } from "../base/json.js";
import type { Channel } from "../contract/contract.js";
import type { StreamEvent } from "../contract/operation-types.js";
import { type NamedSchemas, refTo, type Schema, typesOf } from "../contract/schema.js";
import { ContractViolation } from "../validation/contract-violation.js";
import { Validator } from "../validation/validator.js";

interface EventKind {
  schema: Schema;
  isText: boolean;
  /** Frozen data cannot change, so an object that many streams yield is checked and serialised once. */
  encoded: WeakMap<object, string>;
}

/** Checks a channel's events against the contract, and serialises their data. */
export class EventEncoder {
  readonly #kinds = new Map<string, EventKind>();

  constructor(
    private readonly channel: Channel,
    private readonly schemas: NamedSchemas,
  ) {
    const { messages, stream } = channel;
    const all = [...messages, ...(stream?.sequence ?? [])];
    for (const event of new Set(all.map((message) => message.event))) {
      const anyOf = [...new Set(all.flatMap((each) => (each.event === event ? each.schemaName : [])))].map(refTo);
      const schema = anyOf.length === 1 ? (anyOf[0] ?? true) : { anyOf };
      const isText = !stream?.lineTypes && typesOf(schema, schemas).join() === "string";
      this.#kinds.set(event, { schema, isText, encoded: new WeakMap() });
    }
  }

  encode({ event, data, id }: StreamEvent): string {
    if (typeof data === "string" && data === this.channel.stream?.endMarker && id === undefined && event === "message")
      return data;
    const kind = this.#kinds.get(event);
    if (!kind) {
      const declared = [...this.#kinds.keys()].join(", ");
      throw new ContractViolation(
        `${this.channel.name} yielded the event ${preview(event)}, which is not one of ${declared}`,
      );
    }
    if (id !== undefined && /[\0\r\n]/.test(id)) {
      throw new ContractViolation(`${this.channel.name} yielded an id with a line break or NUL: ${preview(id)}`);
    }
    return this.#encodeData(event, kind, data);
  }

  #encodeData(event: string, { schema, isText, encoded }: EventKind, data: unknown): string {
    const isShared = typeof data === "object" && data !== null && Object.isFrozen(data);
    let text = isShared ? encoded.get(data) : undefined;
    if (text !== undefined) return text;

    const violation = Validator.for(this.schemas, "response").check(schema, data);
    if (violation)
      throw ContractViolation.of(`${this.channel.name} yielded an invalid ${event} event`, "data", violation);
    text = isText ? (data as string) : toJson(data ?? null);
    if (isShared) encoded.set(data, text);
    return text;
  }
}
