import type { Contract } from "../../runtime/contract/contract.js";

/** The types that `brokers.ts` is built on. Undefined when the application does nothing on a broker, and needs no such file. */
export function brokerTypesOf({ channels }: Contract): { senders: string; receivers: string } | undefined {
  const typed = channels.filter(({ stream, actions }) => !stream && actions.length > 0);
  if (!typed.some(({ transports = [] }) => transports.some((each) => ["mqtt", "amqp", "kafka"].includes(each))))
    return undefined;
  const typeFor = (direction: string, name: string): string =>
    typed.some(({ actions }) => actions.some((each) => each.direction === direction))
      ? `messages.${name}`
      : "Record<string, never>";
  return { senders: typeFor("send", "Senders"), receivers: typeFor("receive", "Receivers") };
}
