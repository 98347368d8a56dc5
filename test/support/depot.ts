import { EventEmitter, once } from "node:events";
import { connect, type IClientOptions, type IPublishPacket } from "mqtt";
import { onTestFinished } from "vitest";
import { loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import type { MockOptions } from "../../mock/server/mock-options.js";
import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import { apiAt } from "./api.js";
import { ownContract } from "./own-contracts.js";

export const depotDocuments = {
  openapi: [ownContract("depot/openapi.yaml")],
  asyncapi: [ownContract("depot/events.yaml")],
};
export const depotContract = async () => (await loadContract(depotDocuments)).contract;

/** What has come, for a test to take in order. */
export class Inbox<T> {
  readonly all: T[] = [];
  readonly #events = new EventEmitter();
  readonly #taken = new Set<number>();

  readonly add = (item: T) => {
    this.all.push(item);
    this.#events.emit("item");
  };

  async next(isWanted: (item: T) => boolean = () => true): Promise<T> {
    for (;;) {
      const index = this.all.findIndex((item, at) => !this.#taken.has(at) && isWanted(item));
      if (index >= 0) return (this.#taken.add(index), this.all[index]!);
      await once(this.#events, "item");
    }
  }

  async take(count: number) {
    const items: T[] = [];
    while (items.length < count) items.push(await this.next());
    return items;
  }
}

/** A mock for one test, of the depot unless another contract is given. */
export async function brokerMock(options: Partial<MockOptions> = {}) {
  const [log, warnings] = [new Inbox<RequestLogEntry>(), new Inbox<string>()];
  const contract = options.contract ?? (await depotContract());
  const errors: unknown[] = [];
  const reporters = { onRequest: log.add, onWarning: warnings.add, onError: (error: unknown) => errors.push(error) };
  const mock = await launchMock({ contract, ...reporters, ...options });
  onTestFinished(async () => {
    await mock.stop();
    if (errors.length > 0) throw errors[0];
  });
  const logged = (what: string) => log.next(({ method }) => method.endsWith(` ${what}`));
  const emit = mock.control.emit.bind(mock.control);
  const say = (text: string) => emit({ channel: "chat", payload: { text } });
  return { ...apiAt(mock.url), mock, contract, log, warnings, logged, emit, say };
}

export async function mqttClient(url: string | undefined, options: IClientOptions = {}) {
  const inbox = new Inbox<IPublishPacket & { data: any }>();
  const client = connect(url!, { reconnectPeriod: 0, ...options });
  onTestFinished(() => void client.end(true));
  client.on("message", (_, body, packet) => inbox.add({ ...packet, data: JSON.parse(body.toString()) }));
  const closed = new Promise<void>((resolve) => client.once("close", resolve));
  await new Promise((resolve, reject) => client.once("connect", resolve).on("error", reject));
  return { client, inbox, closed };
}
