import type { Channel, Message, Operation } from "../../../runtime/contract/contract.js";
import { preferredType } from "../../../runtime/contract/media.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import type { Cursor } from "../../documents/cursor.js";
import { methods } from "../../documents/openapi-shapes.js";
import { Findings } from "../../model/findings.js";
import { memberName } from "../../model/names.js";
import { readContent } from "../../model/read-parameters.js";
import type { Reading } from "../../model/reading.js";
import { messageOf } from "./read-messages.js";

interface WebhookRequest {
  event: string;
  /** The path item that holds it. */
  item: Cursor;
  cursor: Cursor;
  webhook: NonNullable<Channel["webhook"]>;
}

/** Each request of an OpenAPI webhook or callback, as a channel with one message. */
export function readWebhooks(operations: Operation[], reading: Reading): Channel[] {
  return webhookRequests(operations, reading).map((request) => channelOf(request, reading));
}

export function webhookRequests(operations: Operation[], { openapi, findings }: Reading): WebhookRequest[] {
  const requestsIn = (item: Cursor): [string, Cursor][] =>
    openapi
      .deref(item)
      .entries()
      .filter(([key]) => methods.includes(key));
  const webhooks = openapi.root
    .get("webhooks")
    .entries()
    .flatMap(([event, item]) =>
      requestsIn(item).map(([method, cursor]) => ({ event, item: openapi.deref(item), cursor, webhook: { method } })),
    );
  const callbacks = operations.flatMap((operation) =>
    (findings.ofOperation(operation).holders[0]?.get("callbacks").entries() ?? []).flatMap(([event, byUrl]) =>
      openapi
        .deref(byUrl)
        .entries()
        .flatMap(([url, item]) =>
          (url.startsWith("x-") ? [] : requestsIn(item)).map(([method, cursor]) => ({
            event,
            item: openapi.deref(item),
            cursor,
            webhook: { method, operation: operation.name, url },
          })),
        ),
    ),
  );
  return [...webhooks, ...callbacks];
}

function channelOf({ event, cursor, webhook }: WebhookRequest, reading: Reading): Channel {
  const { openapi, registry, memberNames, findings, documents } = reading;
  const name = memberNames.claim(memberName(event));
  const body = openapi.deref(cursor.get("requestBody"));
  const content = readContent(body);
  const type = preferredType(content);
  const media = body.at(["content", type ?? ""]);
  const examples = [
    media.get("example"),
    ...media
      .get("examples")
      .entries()
      .map(([, each]) => openapi.deref(each).get("value")),
  ];
  const message: Message = {
    ...messageOf(event.replace(/[\r\n]/g, " "), content[type ?? ""] ?? {}, "Webhook", registry),
    contentType: type === "application/json" ? undefined : type,
    headers: headersOf(cursor, reading),
  };
  if (examples.some(({ exists }) => exists))
    message.examples = examples.filter(({ exists }) => exists).map(({ value }) => value);
  findings.messages.set(`${name} 0`, new Findings([cursor], documents.problems));
  return {
    name,
    address: event,
    protocol: "http",
    summary: cursor.get("summary").optionalText(),
    messages: [message],
    actions: [{ name, direction: "send", messages: [0] }],
    transports: ["webhook"],
    webhook: { ...webhook, method: webhook.method.toUpperCase() },
  };
}

function headersOf(operation: Cursor, { openapi }: Reading): Schema | undefined {
  const headers = operation
    .get("parameters")
    .items()
    .map((each) => openapi.deref(each))
    .filter((each) => each.get("in").value === "header");
  const schemaOf = (header: Cursor): Schema => {
    const [schema = {}, example] = [header.get("schema").value as object | undefined, header.get("example").value];
    return { type: "string", ...schema, ...(example !== undefined && { example }) };
  };
  if (headers.length === 0) return undefined;
  return {
    type: "object",
    properties: Object.fromEntries(headers.map((header) => [header.get("name").text(), schemaOf(header)])),
    required: headers
      .filter((header) => header.get("required").value === true)
      .map((header) => header.get("name").text()),
  };
}
