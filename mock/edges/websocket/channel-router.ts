import type { Channel, Contract } from "../../../runtime/contract/contract.js";
import { sentMessagesOf } from "../../../runtime/contract/messages.js";
import { decodeOnce, parameterNames, segmentsOf, shapeOf } from "../../../runtime/contract/path-template.js";
import { allFieldsOf, type NamedSchemas } from "../../../runtime/contract/schema.js";
import { withoutQuery } from "../../../runtime/http/http-message.js";
import { Router } from "../../../runtime/http/router.js";
import { Validator } from "../../../runtime/validation/validator.js";
import { describeViolation } from "../../../runtime/validation/violation.js";
import { gather, ValueDecoder } from "../../../runtime/wire/decode-value.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import type { EventHub } from "../../world/events/event-hub.js";

/** A channel, with the values that a URL gives its parameters. */
export interface Candidate {
  channel: Channel;
  parameters: Record<string, string>;
}

/** What one connection carries. */
export interface Scope {
  channels: [Channel, ...Channel[]];
  parameters: Record<string, string>;
}

type PortTransport = "websocket" | "lines";
type Route = { channel: Channel; template: string };

export const resumeParameter = "lastEventId";
/** They steer the mock, so a channel's `query` need not allow them. */
const ownParameters = [resumeParameter, "access_token"];

/** Finds the channels at a URL of the HTTP port. */
export class ChannelRouter {
  readonly #router = new Router<Route[]>();
  readonly isEmpty: boolean;

  constructor({ channels, basePath }: Contract) {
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

/** The channels whose parameters and query the URL fits. It refuses with 400 when there is none. */
export function scopeOf(candidates: Candidate[], url: string, { composer, contract }: EventHub): Scope {
  const problems = candidates.map(
    ({ channel, parameters }) =>
      Object.entries(parameters)
        .map(([name, text]) => composer.problemWithParameter(channel, name, text))
        .find(Boolean) ?? problemWithQuery(channel, url, contract.schemas),
  );
  const fitting = candidates.filter((_, index) => problems[index] === undefined);
  const [first, ...others] = fitting.map(({ channel }) => channel);
  if (!first) throw new HttpError(400, problems[0] ?? "No channel is here");
  const parameters = Object.fromEntries(fitting.flatMap((each) => Object.entries(each.parameters)));
  return { channels: [first, ...others], parameters };
}

function problemWithQuery({ query: schema }: Channel, url: string, schemas: NamedSchemas): string | undefined {
  if (schema === undefined) return undefined;
  const declared = allFieldsOf(schema, schemas);
  const pairs = [...searchOf(url)].filter(([name]) => declared.has(name) || !ownParameters.includes(name));
  const query = new ValueDecoder(schemas, "request").decode(gather(pairs), schema);
  const violation = Validator.for(schemas, "request").check(schema, query);
  return violation && describeViolation("query", violation);
}

function searchOf(url: string): URLSearchParams {
  return new URLSearchParams(url.slice(withoutQuery(url).length));
}
