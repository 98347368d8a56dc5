import { messageOf } from "../../runtime/base/json.js";
import { BrokerLink } from "../../runtime/brokers/broker-link.js";
import type { BrokerUrl } from "../../runtime/brokers/broker-url.js";
import { maxMessageBytes } from "../../runtime/brokers/connection.js";
import { loadClient } from "../../runtime/brokers/load-client.js";
import type { Channel } from "../../runtime/contract/contract.js";
import { CannotRun } from "../results/verdicts.js";
import type { Listener } from "./listener.js";

/** Consumes channels for every value of their parameters. It resolves when it is consuming, and publishes nothing. */
export async function readBroker(broker: BrokerUrl, channels: Channel[], listener: Listener): Promise<void> {
  const connect = await loadClient(broker.protocol).catch((error: unknown) => {
    throw new CannotRun(messageOf(error));
  });
  await new Promise<void>((resolve, reject) => {
    const link = new BrokerLink(broker, connect, {
      consumed: () => channels,
      onDelivery: ({ body, headers, address, channels: found, parameters }) => {
        if (body.length <= maxMessageBytes)
          listener.onEvent({ text: body.toString(), headers, address, channels: found, parameters });
        return Promise.resolve();
      },
      onUp: resolve,
      onDown: (reason) => {
        reject(new CannotRun(`cannot use the broker ${broker.shown}: ${reason}`));
        listener.onEnd(`the connection to the broker was lost: ${reason}`);
      },
    });
    listener.signal.addEventListener("abort", () => {
      reject(new CannotRun("the run was interrupted"));
      void link.close();
    });
  });
}
