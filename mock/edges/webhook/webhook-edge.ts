import type { Contract } from "../../../runtime/contract/contract.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import type { World } from "../../world/world.js";
import { type CallbackOptions, Callbacks } from "./callbacks.js";
import { readWebhookUrl, sendWebhooks } from "./send-webhooks.js";

/** All the requests that the mock makes: webhooks and callbacks. It lasts through reloads. */
export class WebhookEdge {
  readonly #controller = new AbortController();
  /** From the first request that could cause one, until a reset. */
  #callbacks: Callbacks | undefined;

  constructor(
    private readonly world: World,
    private readonly options: CallbackOptions & { webhookUrl?: string },
  ) {
    const { webhookUrl, onError } = options;
    if (webhookUrl !== undefined)
      sendWebhooks(readWebhookUrl(webhookUrl), world, options, this.#controller.signal).catch(onError);
    world.resetListeners.add(() => this.#forgetCallbacks());
  }

  /** Undefined for a contract with no callbacks. */
  callBack({ webhooks = [] }: Contract): Interceptor<RoutedCall> | undefined {
    const callbacks = webhooks.filter(({ webhook }) => webhook?.operation !== undefined);
    if (callbacks.length === 0) return undefined;
    return (call, next) => {
      const own = callbacks.filter(({ webhook }) => webhook?.operation === call.operation.name);
      if (own.length === 0 || this.#controller.signal.aborted) return next(call);
      return (this.#callbacks ??= new Callbacks(this.world, this.options)).around(call, next, own);
    };
  }

  close(): void {
    this.#controller.abort();
    this.#forgetCallbacks();
  }

  #forgetCallbacks(): void {
    this.#callbacks?.close();
    this.#callbacks = undefined;
  }
}
