import { messageOf } from "../base/json.js";
import type { Message } from "../contract/contract.js";
import type { ClientOptions } from "./client-types.js";

/** What the caller's `validators`, if there are any, have against a payload. */
export function problemWith({ validators = {} }: ClientOptions, message: Message, data: unknown): string | undefined {
  try {
    Object.values(validators)
      .find(({ schemaName }) => schemaName === message.schemaName)
      ?.parse(data);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
