import type { Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { allFieldsOf, refTo } from "../../../runtime/contract/schema.js";
import { readCollections } from "../../inference/collections/read-collections.js";
import { SchemaEditor } from "../../model/schema-editor.js";
import type { Dialect, Draft } from "../dialect.js";
import { correctOperations } from "./correct-operations.js";
import { correctStreams } from "./correct-streams.js";

export const dialect: Dialect = {
  detect(draft) {
    const { operations, channels, schemas } = draft;
    const rename = operations.find(({ method, path }) => method === "POST" && path === "/rename");
    const fields = allFieldsOf(preferredSchema(rename?.body?.content), schemas);
    const subscribes =
      channels.some(({ stream }) => stream?.selector.subscribe !== undefined) ||
      operations.some((operation) => operation.method === "GET" && takes(operation, "subscribe"));
    const mark = fields.has("url") && fields.has("id") && subscribes ? ownMark(draft) : undefined;
    return mark && `POST /rename takes a url and an id, a GET streams with ?subscribe, and ${mark}`;
  },
  complete(draft, reading) {
    const { operations, channels } = draft;
    const collections = readCollections(draft, reading, "id");
    const editor = new SchemaEditor(reading);
    correctStreams(channels, collections, editor);
    correctOperations(operations, collections, editor);
    return { collections };
  },
};

/** Something that an ordinary API would not have by chance. */
function ownMark({ operations, channels, schemas }: Draft): string | undefined {
  const payloads = channels.flatMap(({ messages }) => messages.map(({ schemaName }) => refTo(schemaName)));
  if (payloads.some((payload) => allFieldsOf(payload, schemas).has("syncOp"))) return "its events have a syncOp";
  return operations.some((operation) => takes(operation, "copy_uri")) ? "a write takes a copy_uri" : undefined;
}

function takes({ parameters }: Operation, name: string): boolean {
  return parameters.some((parameter) => parameter.in === "query" && parameter.name === name);
}
