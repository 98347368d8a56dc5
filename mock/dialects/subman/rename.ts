import { isObject, preview } from "../../../runtime/base/json.js";
import { decodeOnce, segmentsOf } from "../../../runtime/contract/path-template.js";
import type { AnyOperation, AnyResult, HandlerInput } from "../../../runtime/http/handler-types.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import { CollectionAddress, type ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { ResourceTree } from "../../state/resources/resource-tree.js";
import { badRequest } from "../dialect.js";
import { renderRecord } from "./call.js";
import type { Scopes } from "./scopes.js";
import { siteOf } from "./site.js";

/** R13 */
export async function renameRecord(
  { request, body }: HandlerInput<AnyOperation>,
  store: RecordStore,
  scopes: Scopes,
): Promise<AnyResult> {
  const { contract } = store.tree;
  const site = siteOf(request, contract);
  const [url, id] = [textField(body, "url"), textField(body, "id")];
  const from = itemAt(site.requireOwnPath(url, "body.url"), store.tree);
  scopes.requireWrite(from.resource, request);
  const to = from.collection.item(decodeOnce(id));
  const { entry } = await store.write((writer) => writer.relocate(from, to));
  return {
    status: 200,
    headers: { location: contract.basePath + to.path },
    body: renderRecord(to.resource, entry, site, false),
  };
}

function textField(body: unknown, name: string): string {
  const value = isObject(body) ? body[name] : undefined;
  if (value === undefined) throw new HttpError(405, `body.${name} is required`);
  if (typeof value !== "string") throw badRequest(`body.${name} must be of type string, but is ${preview(value)}`);
  return value;
}

function itemAt(path: string, tree: ResourceTree): ItemAddress {
  const address = tree.parse(path);
  if (address instanceof CollectionAddress)
    throw new HttpError(405, `body.url names the collection ${path}, and only an item can be renamed`);
  if (address) return address;
  if (path.startsWith("/") && tree.parse(`/${segmentsOf(path)[0] ?? ""}`))
    throw new HttpError(404, `body.url names ${path}, which does not exist`);
  throw badRequest(
    `body.url must start with one of ${tree.topLevel.map((top) => top.path).join(", ")}, but is ${preview(path)}`,
  );
}
