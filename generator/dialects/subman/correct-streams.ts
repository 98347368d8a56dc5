import type { Channel, Collection } from "../../../runtime/contract/contract.js";
import {
  fieldsOf,
  flatten,
  type NamedSchemas,
  refTo,
  type Schema,
  type SchemaObject,
} from "../../../runtime/contract/schema.js";
import { groupBy } from "../../model/look-ups.js";
import { replaceContent, type SchemaEditor } from "../../model/schema-editor.js";

/** Reads the vendor's stream messages as they are meant. */
export function correctStreams(channels: Channel[], collections: Collection[], editor: SchemaEditor): void {
  const { schemas } = editor;
  const byChannel = groupBy(collections, ({ channel }) => channel);
  for (const channel of channels) {
    const collection = byChannel.get(channel.name)?.[0];
    if (!channel.stream || !collection) continue;
    channel.stream.selector = { subscribe: "1" };
    channel.stream.itemOperation ??= collection.operations.read;
    for (const message of channel.messages) {
      const payload = flatten(refTo(message.schemaName), schemas);
      const isEntry = [payload, ...(payload.oneOf ?? [])].some((each) => fieldsOf(each, schemas).has("syncOp"));
      if (isEntry || /ready/i.test(message.event)) message.event = isEntry ? "entry" : "ready";
      const stored = schemas[message.schemaName];
      if (isEntry && typeof stored === "object") chooseBodyBySyncOp(stored, editor);
    }
  }
  for (const schema of editor.all) {
    const url = schema.properties?._url;
    if (url !== undefined) editor.allowPath(url, "_url is a path, so its format is read as uri-reference.");
  }
}

function chooseBodyBySyncOp(stored: SchemaObject, editor: SchemaEditor): void {
  const { schemas } = editor;
  const payload = flatten(stored, schemas);
  const body = flatten(payload.properties?.body, schemas);
  const branches = body.oneOf ?? body.anyOf;
  if (branches?.length !== 2) return;
  editor.warn(stored, "most bodies match both the record and the tombstone, so syncOp picks the branch.");
  const [tombstone = true, record = true] = branches.toSorted(
    (a, b) => tombstoneRank(a, schemas) - tombstoneRank(b, schemas),
  );
  const variant = (syncOps: string[], branch: Schema): Schema => ({
    ...payload,
    type: "object",
    required: [...new Set([...(payload.required ?? []), "entryUUID", "syncOp", "body"])],
    properties: { ...payload.properties, syncOp: { type: "string", enum: syncOps }, body: branch },
  });
  replaceContent(stored, { oneOf: [variant(["present", "add", "modify"], record), variant(["delete"], tombstone)] });
}

/** Lowest for the tombstone: it has the fewest fields, and where a record has no more, its name tells. */
function tombstoneRank(branch: Schema, schemas: NamedSchemas): number {
  const name = typeof branch === "object" ? (branch.$ref ?? "") : "";
  return fieldsOf(branch, schemas).size - (/delet|tomb|remov/i.test(name) ? 0.5 : 0);
}
