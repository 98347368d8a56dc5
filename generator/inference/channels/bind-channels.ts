import type { ChannelInterface } from "@asyncapi/parser";
import type { Operation, StreamBinding } from "../../../runtime/contract/contract.js";
import { eventStreamType } from "../../../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import type { AsyncApiDocument } from "../../documents/asyncapi-document.js";
import type { Cursor } from "../../documents/cursor.js";
import type { DocumentSet } from "../../documents/document-set.js";
import { Findings, type Guess } from "../../model/findings.js";
import type { Reading } from "../../model/reading.js";
import { streamSchemaOf } from "./read-streams.js";

export const httpProtocols = ["http", "https", "sse"];

/** Gives each SSE channel that no OpenAPI document has a path for a GET operation, which then serves it. */
export function addChannelPaths(asyncapi: AsyncApiDocument[], { openapi, documents }: Reading): void {
  const paths = openapi.root.get("paths").object();
  const served = new Set(
    Object.keys(paths)
      .filter((path) => openapi.root.at(["paths", path, "get"]).exists)
      .map(shapeOf),
  );
  for (const { root, parsed } of asyncapi) {
    for (const channel of parsed.channels().all()) {
      const stated = channelFindings(root, channel, documents).stated(["sse"]);
      if (!(stated?.flag() ?? isServedAsSse(channel))) continue;
      const { path, selector, queryParameters } = splitAddress(channel);
      if (served.has(shapeOf(path)) || served.has(shapeOf(path.slice(openapi.basePath.length)))) continue;
      const parameters = [
        ...parameterNames(path).map((name) => ({ name, in: "path", required: true, schema: { type: "string" } })),
        ...[...Object.keys(selector), ...queryParameters.keys()].map((name) => ({
          name,
          in: "query",
          schema: { type: "string" },
        })),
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

interface Address {
  path: string;
  selector: Record<string, string>;
  /** The channel parameter that each of these query parameters holds, as in `?unit={unit}`. */
  queryParameters: Map<string, string>;
}

export function splitAddress(channel: ChannelInterface): Address {
  const [given = "", search] = (channel.address() ?? channel.id()).split("?");
  const query = [...new URLSearchParams(search)];
  return {
    path: given.startsWith("/") ? given : `/${given}`,
    selector: Object.fromEntries(query.filter(([, value]) => !value.includes("{"))),
    queryParameters: new Map(
      query.filter(([, value]) => /^\{[^{}]+\}$/.test(value)).map(([name, value]) => [name, value.slice(1, -1)]),
    ),
  };
}

export function channelFindings(root: Cursor, channel: ChannelInterface, documents: DocumentSet): Findings {
  return new Findings([documents.peek(root.at(["channels", channel.id()]))], documents.problems);
}

/** `operation` is the GET at the channel's address. */
function guessSse(channel: ChannelInterface, operation: Operation | undefined): Guess<boolean> {
  const protocols = channel
    .servers()
    .all()
    .map((server) => server.protocol());
  if (protocols.length === 0) {
    return operation
      ? { value: true, reason: `it names no server, and its address is that of GET ${operation.path}` }
      : { value: false, reason: "it names no server, and no GET has its address" };
  }
  if (!protocols.some((each) => httpProtocols.includes(each)))
    return { value: false, reason: `its protocol is ${[...new Set(protocols)].join(", ")}` };
  return operation && (isServedAsSse(channel) || streamSchemaOf(operation) !== undefined)
    ? { value: true, reason: `it is on HTTP, at the address of GET ${operation.path}` }
    : { value: false, reason: "its HTTP binding has another method than GET, as a webhook does" };
}

export function bindStream(
  channel: ChannelInterface,
  reads: Map<string, Operation>,
  basePath: string,
  findings: Findings,
): StreamBinding | undefined {
  const { path, selector } = splitAddress(channel);
  const operation =
    reads.get(shapeOf(path)) ??
    (path.startsWith(basePath) ? reads.get(shapeOf(path.slice(basePath.length))) : undefined);
  const isSse = findings.decide(["sse"], guessSse(channel, operation), (stated) => stated.flag() === true);
  if (!operation || !isSse) return undefined;

  const item = reads.get(`${shapeOf(operation.path)}/{}`);
  const takesSelector = item?.parameters.some(({ name }) => Object.hasOwn(selector, name));
  return { operation: operation.name, itemOperation: takesSelector ? item?.name : undefined, selector };
}
