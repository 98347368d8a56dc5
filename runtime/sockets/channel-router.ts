import { getOwn, type JsonObject, mapValues } from "../base/json.js";
import type { Channel, Contract } from "../contract/contract.js";
import { sentMessagesOf } from "../contract/messages.js";
import { decodeOnce, parameterNames, segmentsOf, shapeOf } from "../contract/path-template.js";
import { allFieldsOf, type NamedSchemas } from "../contract/schema.js";
import { resumeParameter } from "../contract/sockets.js";
import { withoutQuery } from "../http/http-message.js";
import { Router } from "../http/router.js";
import { Validator } from "../validation/validator.js";
import { describeViolation } from "../validation/violation.js";
import { gather, ValueDecoder } from "../wire/decode-value.js";

/** A channel, with the values that a URL gives its parameters. */
export interface Candidate {
  channel: Channel;
  parameters: Record<string, string>;
}

type PortTransport = "websocket" | "lines";
type Route = { channel: Channel; template: string };

/** They are for the server itself, so a channel's `query` need not allow them. */
const ownParameters = [resumeParameter, "access_token"];

/** Finds the channels at a URL of the HTTP port. */
export class ChannelRouter {
  readonly #router = new Router<Route[]>();
  readonly isEmpty: boolean;

  constructor({ channels, basePath }: Pick<Contract, "channels" | "basePath">) {
    const alike = new Map<string, Route[]>();
    for (const channel of channels) {
      const { transports = [], paths = [] } = channel;
      const served = transports.filter(
        (each) => each === "websocket" || (each === "lines" && sentMessagesOf(channel, channels).length > 0),
      );
      for (const transport of served)
        for (const template of paths.flatMap((path) => [path, basePath + path])) {
          const key = `${transport} ${segmentsOf(shapeOf(template)).join("/")}`;
          const routes = alike.get(key) ?? [];
          if (routes.at(-1)?.channel !== channel) routes.push({ channel, template });
          alike.set(key, routes);
          this.#router.add(transport, template, routes);
        }
    }
    this.isEmpty = alike.size === 0;
  }

  find(transport: PortTransport, url: string): Candidate[] {
    const { methods, values = [] } = this.#router.match(transport, withoutQuery(url)) ?? {};
    return (methods?.get(transport) ?? []).map(({ channel, template }) => {
      const inPath = parameterNames(template).map((name, index) => [name, decodeOnce(values[index] ?? "")] as const);
      // An address such as `/prices?symbol={symbol}`.
      const inQuery = [...searchOf(channel.address)].flatMap(([key, written]) => {
        const [[name], value] = [parameterNames(written), searchOf(url).get(key)];
        return value !== null && written === `{${name}}` ? [[name ?? "", value] as const] : [];
      });
      const own = parameterNames(channel.address);
      return {
        channel,
        parameters: Object.fromEntries([...inPath, ...inQuery].filter(([name]) => own.includes(name))),
      };
    });
  }
}

/** A URL's parameters and query in their declared types, and why they do not fit the channel, if they do not. */
export function readCandidate(
  { channel, parameters: texts }: Candidate,
  url: string,
  schemas: NamedSchemas,
): { parameters: JsonObject; query: JsonObject; problem: string | undefined } {
  const [decoder, validator] = [new ValueDecoder(schemas, "request"), Validator.for(schemas, "request")];
  const { parameters: properties = {}, query: schema = true } = channel;
  const parameters = mapValues(texts, (text, name) => decoder.decode(text, getOwn(properties, name) ?? true));
  const declared = allFieldsOf(schema, schemas);
  const pairs = [...searchOf(url)].filter(([name]) => declared.has(name) || !ownParameters.includes(name));
  const query = decoder.decode(gather(pairs), schema) as JsonObject;
  const checks = [
    ...Object.entries(parameters).map(
      ([name, value]) => [`parameters.${name}`, getOwn(properties, name) ?? true, value] as const,
    ),
    ["query", schema, query] as const,
  ];
  const problems = checks.map(([subject, wanted, value]) => {
    const violation = validator.check(wanted, value);
    return violation && describeViolation(subject, violation);
  });
  return { parameters, query, problem: problems.find(Boolean) };
}

export function searchOf(url: string): URLSearchParams {
  return new URLSearchParams(url.slice(withoutQuery(url).length));
}
