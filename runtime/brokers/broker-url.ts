import { percentDecode } from "../contract/path-template.js";
import type { BrokerProtocol } from "./connection.js";

export interface BrokerUrl {
  protocol: BrokerProtocol;
  url: URL;
  /** Without credentials, for messages. */
  shown: string;
}

/** What it throws never repeats the text, which may hold a password. */
export function parseBrokerUrl(text: string): BrokerUrl {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const protocol = /^(mqtt|amqp|kafka)s?:$/.exec(url?.protocol ?? "")?.[1] as BrokerProtocol | undefined;
  // A bare "/" in a password would turn the rest of it into the path.
  if (!url?.hostname || !protocol || `${url.pathname}${url.search}${url.hash}`.includes("@") || !isDecodable(url))
    throw new TypeError(
      "A broker's URL must look like amqp://USER:PASSWORD@HOST:PORT, with mqtt, amqp or kafka as its scheme (mqtts, amqps or kafkas for TLS), and with the user and password percent-encoded.",
    );
  return { protocol, url, shown: `${url.protocol}//${url.host}${url.pathname}` };
}

const isDecodable = ({ username, password }: URL): boolean => percentDecode(`${username}:${password}`) !== undefined;

export function credentialsOf({ username, password }: URL): { username: string; password: string } | undefined {
  if (username === "" && password === "") return undefined;
  return { username: decodeURIComponent(username), password: decodeURIComponent(password) };
}

export const usesTls = ({ protocol }: URL): boolean => protocol.endsWith("s:");
export const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, "");
