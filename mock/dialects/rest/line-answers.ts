import { Readable } from "node:stream";
import { valuesIn } from "../../../common/contract/example-lines.js";
import type { Channel, Operation } from "../../../runtime/contract/contract.js";
import { successOf } from "../../../runtime/contract/media.js";
import type { StreamEvent } from "../../../runtime/contract/operation-types.js";
import { refTo } from "../../../runtime/contract/schema.js";
import type { AnyOperation, StreamInput } from "../../../runtime/http/handler-types.js";
import { headerLines, ownHeadersOf } from "../../../runtime/wire/response-headers.js";
import { exampleNamed, preferencesOf } from "./preferences.js";
import type { Responder } from "./responder.js";

/** JSON lines are a response like any other, so they have its declared headers. */
export function setDeclaredHeaders(operation: Operation, input: StreamInput<AnyOperation>, responder: Responder): void {
  const { response = { content: {} }, status } = successOf(operation);
  const values = responder.headersOf(operation, status, response, input.request);
  for (const header of ownHeadersOf(response)) {
    const value = values[header.name.toLowerCase()];
    for (const line of value === undefined ? [] : [headerLines(header, value)].flat())
      input.setHeader(header.name, line);
  }
}

/** The lines of the example that `Prefer` names, unless they break their schema. */
export function preferredLines(
  { stream, messages: [message] }: Channel,
  operation: Operation,
  { request }: StreamInput<AnyOperation>,
  { reader }: Responder,
): AsyncIterable<StreamEvent> | undefined {
  const { example } = preferencesOf(request);
  if (example === undefined || !message || !stream?.lineTypes) return undefined;
  const { examples = {} } = successOf(operation).response ?? {};
  const named = Object.fromEntries(stream.lineTypes.flatMap((type) => Object.entries(examples[type] ?? {})));
  const values = valuesIn(exampleNamed(example, named));
  return values.every((data) => reader.accepts(refTo(message.schemaName), data))
    ? Readable.from(values.map((data) => ({ event: message.event, data })))
    : undefined;
}
