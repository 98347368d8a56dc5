import { InputError } from "../../common/input/input-error.js";
import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import type { Accounts } from "../auth/accounts.js";
import type { MqttOptions } from "../edges/mqtt/mqtt-server.js";
import { channelsOn } from "../world/events/lasting-messages.js";
import type { World } from "../world/world.js";
import { listenOn } from "./listen-on.js";
import type { MockOptions } from "./mock-options.js";

const maxBrokers = 16;

export interface BrokerEdgesOptions extends Pick<MockOptions, "mqttPort" | "brokers" | "auth" | "onWarning"> {
  host: string;
  world: World;
  accounts: Accounts;
  onRequest: (entry: RequestLogEntry) => void;
  onError: (error: unknown) => void;
}

/** The embedded MQTT broker and the links to outside ones. Most mocks have neither, so each loads on demand. */
export class BrokerEdges {
  readonly #edges: { close(): Promise<void> }[] = [];

  constructor(private readonly options: BrokerEdgesOptions) {}

  /** Resolves to the MQTT port, if there is one. */
  async open(): Promise<number | undefined> {
    const { host, mqttPort, brokers = [], auth, accounts, onWarning = () => undefined } = this.options;
    const options = { ...this.options, onWarning };
    if (brokers.length > maxBrokers)
      throw new InputError(`A mock takes ${maxBrokers} brokers at most, but was given ${brokers.length}.`);
    for (const url of new Set(brokers)) {
      const { BrokerEdge } = await import("../edges/broker/broker-edge.js");
      this.#edges.push(await BrokerEdge.open(url, options));
    }
    if (mqttPort === undefined) return undefined;
    const { MqttServer } = await import("../edges/mqtt/mqtt-server.js");
    const server = new MqttServer({ ...options, identify: auth ? identifierOf(accounts) : undefined });
    this.#edges.push(server);
    return listenOn(host, [mqttPort], (port) => server.listen(host, port));
  }

  /** For the start-up: how to serve the channels that nothing serves yet. */
  get notes(): string[] {
    const { world, mqttPort, brokers = [] } = this.options;
    const ways = [
      ["mqtt", "MQTT", "--mqtt-port 1883, or --broker mqtt://HOST:PORT"],
      ["amqp", "AMQP", "--broker amqp://HOST:PORT"],
      ["kafka", "Kafka", "--broker kafka://HOST:PORT"],
    ] as const;
    const served = ways.flatMap(([protocol]) =>
      (protocol === "mqtt" && mqttPort !== undefined) || brokers.some((url) => url.startsWith(protocol))
        ? protocol
        : [],
    );
    const told = new Set(served.flatMap((protocol) => channelsOn(protocol, world.events)));
    return ways.flatMap(([protocol, name, flags]) => {
      const channels = channelsOn(protocol, world.events).filter((channel) => !told.has(channel));
      for (const channel of channels) told.add(channel);
      return channels.length > 0 ? `To serve the contract's ${name} channels, add ${flags}.` : [];
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.#edges.map((edge) => edge.close()));
  }
}

function identifierOf(accounts: Accounts): MqttOptions["identify"] {
  return async (name, password) => {
    if (accounts.findByPassword({ name, password })) return {};
    return accounts.findByToken(password).catch(() => undefined);
  };
}
