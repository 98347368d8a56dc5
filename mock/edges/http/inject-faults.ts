import { setTimeout as delay } from "node:timers/promises";
import { isStreamOnly } from "../../../runtime/contract/media.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { clientLeft, CodedError } from "../../../runtime/wire/http-error.js";
import { type Faults, routeOf, type Subject } from "../../world/faults.js";

/** What an `error` fault throws. A dialect words it, and leaves its status alone. */
export class InjectedError extends CodedError {
  constructor(status: number, message: string) {
    super(status, "livespec:fault", message);
  }
}

/** Delays, refuses or drops a request, as the faults say. */
export function injectFaults(faults: Faults): Interceptor<RoutedCall> {
  return (call, next) =>
    faults.all.length === 0 ? next(call) : strikeRequest(faults, subjectOf(call), call.request).then(() => next(call));
}

function subjectOf({ operation, stream }: RoutedCall): Subject {
  const names = [(stream?.channel ?? operation).name, routeOf(operation)];
  return { names: isStreamOnly(operation) ? [...names, operation.name] : names };
}

export async function strikeRequest(faults: Faults, subject: Subject, request: HttpRequest): Promise<void> {
  const slow = faults.strike("delay", subject);
  // Like a slow server, it does the work even if the client has given up. Only the open port keeps the process alive.
  if (slow) await delay(slow.ms, undefined, { ref: false });
  const drop = faults.strike("drop", subject);
  if (drop) {
    request.disconnect();
    if (!drop.handled) throw clientLeft(`Dropped by fault ${drop.id}`);
    return;
  }
  const error = faults.strike("error", subject);
  if (error) throw new InjectedError(error.status, error.message ?? `Refused by fault ${error.id}`);
}
