import { InputError } from "../../../common/input/input-error.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import type { World } from "../../world/world.js";
import { Courier, type CourierOptions } from "./courier.js";
import { followMessages } from "./follow-messages.js";

const isWebhook = ({ webhook }: Channel): boolean => webhook !== undefined && webhook.operation === undefined;

export function httpUrlOf(text: string): URL | undefined {
  return /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}

export function readWebhookUrl(given: string): URL {
  const url = httpUrlOf(given);
  if (url) return url;
  throw new InputError(`--webhook-url must be a URL such as http://localhost:8080/hooks, but is ${given}.`);
}

/** Sends the contract's webhooks to one URL until the signal aborts. What the receiver is yet to take waits in the log. */
export async function sendWebhooks(
  url: URL,
  world: World,
  options: CourierOptions,
  signal: AbortSignal,
): Promise<void> {
  const { onWarning } = options;
  if (!world.events.channels.some(isWebhook))
    onWarning?.("The contract has no webhooks, so nothing goes to --webhook-url.");
  const onLost = (): void =>
    onWarning?.(`${url.origin} is further behind than the log is long, so it has missed webhooks.`);
  const courier = new Courier(url, world, { ...options, signal });
  for await (const outgoing of followMessages(world, { isWanted: isWebhook, signal, onLost }))
    await courier.send(outgoing);
}
