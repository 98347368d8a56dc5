import { getOwn, mapValues } from "../base/json.js";
import type { Channel } from "../contract/contract.js";
import { matchAddress } from "../contract/messages.js";
import { decodeOnce, fillTemplate } from "../contract/path-template.js";

/** Stands for a wildcard that a contract has written into an address. */
const unnamed = "{*}";

function hexOf(text: string, mark: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, `${mark}$&`);
}

/** How one protocol writes an address. A parameter's value is escaped, so that it adds no level and no wildcard. */
export class TopicSyntax {
  constructor(
    private readonly separator: string,
    /** Matches one level. */
    private readonly wildcard: string,
    private readonly unsafe: RegExp,
  ) {}

  fill(address: string, parameters: Record<string, string>): string {
    return fillTemplate(this.#template(address), (name) =>
      (getOwn(parameters, name) ?? "any").replace(this.unsafe, (each) => hexOf(each, "%")),
    );
  }

  /** What to subscribe to, for every value of the parameters. */
  filter(address: string): string {
    return this.#mapLevels(address, (level) => (level.includes("{") ? this.wildcard : level));
  }

  /** The values that a topic or a subscription's filter gives the parameters, if it selects any topic of the address. */
  match(address: string, filter: string): Record<string, string> | undefined {
    const [own, wanted] = [address.split(this.separator), filter.split(this.separator)];
    const values: [string, string][] = [];
    for (let index = 0; index < Math.max(own.length, wanted.length); index++) {
      const [level, asked] = [own[index], wanted[index]];
      if (level === "#" || asked === "#") break;
      if (level === undefined || asked === undefined) return undefined;
      if (level === this.wildcard || asked === this.wildcard) continue;
      // An AMQP word may hold a slash, which `matchAddress` would take for the end of a value.
      const found = matchAddress(level.replaceAll("/", "%2F"), asked.replaceAll("/", "%2F"));
      if (!found) return undefined;
      values.push(...Object.entries(found));
    }
    return mapValues(Object.fromEntries(values), decodeOnce);
  }

  selects(filter: string, topic: string): boolean {
    const [wanted, levels] = [filter.split(this.separator), topic.split(this.separator)];
    const isOpen = wanted.at(-1) === "#";
    if (isOpen) wanted.pop();
    const fits = isOpen ? levels.length >= wanted.length : levels.length === wanted.length;
    return fits && wanted.every((level, index) => level === this.wildcard || level === levels[index]);
  }

  #template(address: string): string {
    return this.#mapLevels(address, (level) => (level === "#" || level === this.wildcard ? unnamed : level));
  }

  #mapLevels(address: string, change: (level: string) => string): string {
    return address.split(this.separator).map(change).join(this.separator);
  }
}

/** Brokers keep topics that start with `$` for themselves, and drop a client that sends a control character. */
export const mqttTopics = new TopicSyntax("/", "+", /^\$|[/+#%\p{Cc}\p{Noncharacter_Code_Point}]/gu);
export const amqpKeys = new TopicSyntax(".", "*", /[.*#%\p{Cc}]/gu);

/** Whether a client may name it as the place for an answer. */
export function isMqttTopicName(topic: string): boolean {
  return topic !== "" && !/^\$|[+#\p{Cc}]/u.test(topic);
}

/** Kafka allows few characters in a topic, and neither `/` nor `%` is among them. */
export function kafkaTemplateOf({ kafka, address }: Channel): string {
  const template = (kafka?.topic ?? address).replace(/^\//, "").replaceAll("/", ".");
  return template.replace(/\{[^{}]+\}|[^\w.-]/gu, (each) => (/^\{./.test(each) ? each : hexOf(each, "_")));
}

export function kafkaTopicOf(channel: Channel, parameters: Record<string, string>): string {
  return fillTemplate(kafkaTemplateOf(channel), (name) =>
    (getOwn(parameters, name) ?? "any").replace(/[^\w-]/gu, (each) => hexOf(each, "_")),
  );
}

/** The channels that an address belongs to. One that names it outright comes before one with parameters. */
export function channelsAt(
  channels: Channel[],
  match: (channel: Channel) => Record<string, string> | undefined,
): { channels: Channel[]; parameters: Record<string, string> } {
  const found = channels.flatMap((channel) => {
    const parameters = match(channel);
    return parameters ? { channel, parameters, count: Object.keys(parameters).length } : [];
  });
  const [best] = found.toSorted((a, b) => a.count - b.count);
  return {
    channels: found.filter(({ count }) => count === best?.count).map(({ channel }) => channel),
    parameters: best?.parameters ?? {},
  };
}
