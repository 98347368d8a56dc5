import type { Channel } from "../../contract/contract.js";
import type { ClientContext } from "../call.js";
import type { AnyInput } from "../client-types.js";
import type { ResumingSubscription } from "../subscription.js";

/** The call that made a subscription. */
export interface Origin {
  client: ClientContext;
  channel: Channel;
  input: AnyInput;
  subscription: ResumingSubscription<unknown>;
}

/** By subscription, so that a mirror can list and read through the same client. */
export const origins = new WeakMap<object, Origin>();
