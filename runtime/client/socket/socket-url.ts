import { getOwn, preview } from "../../base/json.js";
import { fillTemplate } from "../../contract/path-template.js";
import type { SocketChannel } from "../../contract/sockets.js";
import { encodeParameter, textOf } from "../../wire/encode-parameter.js";
import type { AnyInput, ClientOptions } from "../client-types.js";

export function socketUrlOf(
  { name, channel }: SocketChannel,
  input: AnyInput,
  { baseUrl, socketUrl }: ClientOptions,
): string {
  const { origin, pathname } = new URL(
    socketUrl ?? baseUrl,
    (globalThis as { location?: { href: string } }).location?.href,
  );
  const base = socketUrl === undefined ? "" : pathname.replace(/\/+$/, "");
  // The first path is below that of the contract's server, and the last is the bare address.
  const template = (channel.paths?.at(base === "" ? 0 : -1) ?? "/") + channel.address.replace(/^[^?]*/, "");
  const address = fillTemplate(template, (parameter) => {
    const value = getOwn(input.parameters ?? {}, parameter);
    // URL parsing would drop such a segment, and the socket would reach another channel.
    if (value === undefined || /^\.{0,2}$/.test(textOf(value)))
      throw new TypeError(`${name}: parameters.${parameter} cannot be ${preview(value)}`);
    return encodeURIComponent(textOf(value));
  });
  return withQuery(origin.replace(/^http/, "ws") + base + address, input.query ?? {});
}

export function withQuery(url: string, values: Record<string, unknown>): string {
  const query = Object.entries(values)
    .map(([name, value]) => (value === undefined ? "" : encodeParameter({ name, in: "query", schema: true }, value)))
    .filter(Boolean)
    .join("&");
  return query === "" ? url : `${url}${url.includes("?") ? "&" : "?"}${query}`;
}
