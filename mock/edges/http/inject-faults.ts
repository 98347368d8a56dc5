import { setTimeout as delay } from "node:timers/promises";
import type { FastifyReply } from "fastify";
import { HttpError } from "../../../runtime/http/http-error.js";
import { InjectedError } from "../../dialects/dialect.js";
import type { Faults, Subject } from "../../world/faults.js";

/** The status that proxies log for a request whose connection is gone. */
const connectionClosed = 499;

/** Delays, refuses or drops a request, as the faults say. */
export async function applyRequestFaults(faults: Faults, subject: Subject, reply: FastifyReply): Promise<void> {
  const slow = faults.strike("delay", subject);
  // Like a slow server, it does the work even if the client has given up. Only the open port keeps the process alive.
  if (slow) await delay(slow.ms, undefined, { ref: false });
  const drop = faults.strike("drop", subject);
  if (drop) {
    reply.request.raw.socket.destroy();
    if (!drop.handled) throw new HttpError(connectionClosed, `Dropped by fault ${drop.id}`);
    return;
  }
  const error = faults.strike("error", subject);
  if (error) throw new InjectedError(error.status, error.message ?? `Refused by fault ${error.id}`);
}
