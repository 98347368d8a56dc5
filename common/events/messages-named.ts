import type { Message } from "../../runtime/contract/contract.js";

/** The messages that an event of this name may be. A document often names one that goes over the wire with no name. */
export function messagesNamed({ messages }: { messages: Message[] }, name = "message"): Message[] {
  const named = messages.filter(({ event }) => event === name);
  if (named.length > 0) return named;
  return name === "message" ? messages : messages.filter(({ event }) => event === "message");
}
