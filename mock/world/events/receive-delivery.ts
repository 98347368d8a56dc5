import { type Delivery, maxMessageBytes } from "../../../runtime/brokers/connection.js";
import { fillTemplate } from "../../../runtime/contract/path-template.js";
import type { RequestLogEntry } from "../../../runtime/http/server-options.js";
import type { EventHub } from "./event-hub.js";
import type { Outgoing } from "./outgoing.js";

export interface Verdict {
  isValid: boolean;
  /** `destination` is where the request asked for it. */
  reply?: Outgoing & { destination?: string };
}

/** Validates and logs what came through a broker, the mock's own or another. */
export function receiveDelivery(
  hub: EventHub,
  protocol: string,
  delivery: Delivery,
  onRequest: (entry: RequestLogEntry) => void,
): Verdict {
  const { address, body, channels, replyTo, correlationId } = delivery;
  const refuse = (status: number, reason: string): Verdict => {
    onRequest({ method: `${protocol} message`, url: address, status, milliseconds: 0, reason });
    return { isValid: false };
  };
  if (channels.length === 0) return refuse(404, "the contract has no channel at this address");
  if (body.length > maxMessageBytes) return refuse(413, `the message is over ${maxMessageBytes} bytes`);
  const text = body.toString();
  // Bytes that are not text have no place in a payload or a declared header.
  const plainId = Buffer.isBuffer(correlationId) ? undefined : correlationId;
  const { problem, reply } = hub.receive({ ...delivery, protocol, text, correlationId: plainId });
  if (!reply) return { isValid: problem === undefined };
  const isRedirected = reply.address !== fillTemplate(reply.channel.address, (name) => reply.parameters[name] ?? "");
  return {
    isValid: true,
    reply: {
      ...reply,
      destination: isRedirected ? reply.address : replyTo,
      correlationId: correlationId ?? reply.correlationId,
    },
  };
}
