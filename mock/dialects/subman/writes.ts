import { filterKeys, getOwn, isObject, type JsonObject, merged, preview } from "../../../runtime/base/json.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Attributes, Located } from "../../state/directory/entry.js";
import type { ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { RecordWriter } from "../../state/resources/record-writer.js";
import { mapReferences } from "../../state/resources/references.js";
import { badRequest } from "../dialect.js";
import type { Call } from "./call.js";
import { copyDescendants, type CopySource, readCopySource } from "./copy.js";

type Overwrite = (writer: RecordWriter, address: ItemAddress, fields: Attributes) => Located;

/** R3. What a client may not write, it does not remove either. */
export const putFields: Overwrite = (writer, address, fields) => {
  const { attributes } = writer.store.get(address).entry;
  const kept = filterKeys(attributes, (name) => address.resource.readOnlyFields.includes(name));
  return writer.replace(address, merged(fields, kept));
};

/** R4 */
export const patchFields: Overwrite = (writer, address, fields) => {
  const { attributes } = writer.store.get(address).entry;
  return writer.replace(
    address,
    filterKeys(merged(attributes, fields), (name) => getOwn(fields, name) !== null),
  );
};

/** R2 */
export function createRecord(call: Call, body: unknown, store: RecordStore): Promise<AnyResult> {
  return store.write((writer) => {
    store.require(call.collection);
    const source = readCopySource(call, store);
    const fields = submittedFields(call, body, source);
    const { field } = call.resource.collection.id;
    const id = getOwn(fields, field) ?? source?.id;
    if (typeof id !== "string")
      throw badRequest(`body.${field} ${id === undefined ? "is required" : "must be of type string"}`);

    const address = call.collection.item(id);
    const { entry } = store.isUnfinished(address) ? putFields(writer, address, fields) : writer.create(address, fields);
    copyDescendants(source, address, writer, (child, copied) => putFields(writer, child, copied));
    return { status: 201, headers: { location: call.site.contract.basePath + address.path }, body: call.render(entry) };
  });
}

export function overwriteRecord(
  call: Call,
  body: unknown,
  store: RecordStore,
  overwrite: Overwrite,
): Promise<AnyResult> {
  return store.write((writer) => {
    const { item } = call;
    store.get(item);
    const source = readCopySource(call, store);
    const { entry } = overwrite(writer, item, submittedFields(call, body, source));
    copyDescendants(source, item, writer, (child, copied) => overwrite(writer, child, copied));
    return { status: 200, body: call.render(entry) };
  });
}

/** R5 */
export async function removeRecord(call: Call, store: RecordStore): Promise<AnyResult> {
  await store.write((writer) => writer.remove(call.item, { prune: call.flag("prune") }));
  return { status: 200, body: {} };
}

/** The body's fields over those of the copied record. */
function submittedFields({ resource, site }: Call, body: unknown, source: CopySource | undefined): JsonObject {
  if (body === undefined && source) return source.fields;
  if (!isObject(body))
    throw badRequest(body === undefined ? "body is required" : `body must be an object, but is ${preview(body)}`);
  const fields = mapReferences(resource, body, (uri, field) => site.requireOwnPath(uri, `body.${field}`));
  return source ? merged(source.fields, fields) : fields;
}
