import type { ChannelInterface } from "@asyncapi/parser";
import type { Operation, StreamBinding } from "../../runtime/contract/contract.js";
import { eventStreamType } from "../../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../../runtime/contract/path-template.js";
import type { AsyncApiDocument } from "../documents/asyncapi-document.js";
import { streamSchemaOf } from "./read-streams.js";
import type { Reading } from "./reading.js";

export const httpProtocols = ["http", "https", "sse"];

/** Gives each SSE channel that no OpenAPI document has a path for a GET operation, which then serves it. */
export function addChannelPaths(asyncapi: AsyncApiDocument[], { openapi }: Reading): void {
  const paths = openapi.root.get("paths").object();
  const served = new Set(
    Object.keys(paths)
      .filter((path) => openapi.root.at(["paths", path, "get"]).exists)
      .map(shapeOf),
  );
  for (const { root, parsed } of asyncapi) {
    for (const channel of parsed.channels().all().filter(isServedAsSse)) {
      const { path, selector } = splitAddress(channel);
      if (served.has(shapeOf(path)) || served.has(shapeOf(path.slice(openapi.basePath.length)))) continue;
      const parameters = [
        ...parameterNames(path).map((name) => ({ name, in: "path", required: true, schema: { type: "string" } })),
        ...Object.keys(selector).map((name) => ({ name, in: "query", schema: { type: "string" } })),
      ];
      const get = { parameters, responses: { 200: { description: "The stream", content: { [eventStreamType]: {} } } } };
      paths[path] = root.at(["channels", channel.id()]).standIn({ ...(paths[path] as object | undefined), get });
    }
  }
}

/** HTTP counts as SSE, unless the bindings describe a webhook or a stream of plain chunks. */
function isServedAsSse(channel: ChannelInterface): boolean {
  const protocols = channel
    .servers()
    .all()
    .map((server) => server.protocol());
  const parts = [channel, ...channel.operations().all(), ...channel.messages().all()];
  const methods = parts.map((part) => part.bindings().get("http")?.value<{ method?: string }>().method ?? "GET");
  const namesSse = channel
    .messages()
    .all()
    .some((message) => message.contentType() === eventStreamType);
  return (
    namesSse ||
    protocols.includes("sse") ||
    (protocols.some((each) => httpProtocols.includes(each)) && methods.every((each) => each === "GET"))
  );
}

function splitAddress(channel: ChannelInterface): { path: string; selector: Record<string, string> } {
  const [given = "", search] = (channel.address() ?? channel.id()).split("?");
  const selector = Object.fromEntries([...new URLSearchParams(search)].filter(([, value]) => !value.includes("{")));
  return { path: given.startsWith("/") ? given : `/${given}`, selector };
}

export function bindStream(
  channel: ChannelInterface,
  reads: Map<string, Operation>,
  basePath: string,
): StreamBinding | undefined {
  const { path, selector } = splitAddress(channel);
  const operation =
    reads.get(shapeOf(path)) ??
    (path.startsWith(basePath) ? reads.get(shapeOf(path.slice(basePath.length))) : undefined);
  if (
    !operation ||
    (channel.servers().length > 0 && !isServedAsSse(channel) && streamSchemaOf(operation) === undefined)
  )
    return undefined;

  const item = reads.get(`${shapeOf(operation.path)}/{}`);
  const takesSelector = item?.parameters.some(({ name }) => Object.hasOwn(selector, name));
  return { operation: operation.name, itemOperation: takesSelector ? item?.name : undefined, selector };
}
