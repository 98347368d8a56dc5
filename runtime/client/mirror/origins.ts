import type { ClientChannel } from "../../contract/client-contract.js";
import type { ClientContext, NamedMethod } from "../call.js";
import type { AnyInput } from "../client-types.js";
import type { ResumingSubscription } from "../subscription.js";

/** The call that made a subscription. */
export interface Origin {
  client: ClientContext;
  channel: ClientChannel;
  input: AnyInput;
  subscription: ResumingSubscription<unknown>;
}

/** By subscription, so that a mirror can list and read through the same client. */
export const origins = new WeakMap<object, Origin>();

/** A channel's method, whose subscriptions remember their origin. */
export function subscriber(
  name: string,
  client: ClientContext,
  channel: ClientChannel,
  subscribe: (input: AnyInput) => ResumingSubscription<unknown>,
): NamedMethod {
  return [
    name,
    (input = {}) => {
      const subscription = subscribe(input);
      origins.set(subscription, { client, channel, input, subscription });
      return subscription;
    },
  ];
}
