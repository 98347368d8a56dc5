import type { JsonObject } from "../../../runtime/base/json.js";
import { memoizeByText } from "../../../runtime/base/memoize.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { AnyOperation, HandlerParameters } from "../../../runtime/http/handler-types.js";
import { parseBoolean } from "../../../runtime/wire/coerce.js";
import { queryOf, type RawQuery } from "../../../runtime/wire/raw-query.js";
import { type Entry, generalizedTime } from "../../state/directory/entry.js";
import { type CollectionAddress, collectionAddress, type ItemAddress } from "../../state/resources/address.js";
import { mapReferences } from "../../state/resources/references.js";
import type { Resource } from "../../state/resources/resource.js";
import { badRequest } from "../dialect.js";
import { type Site, siteOf } from "./site.js";

const namesIn = memoizeByText(parameterNames);

/** One request to a collection or one of its items. */
export class Call {
  readonly site: Site;
  readonly query: RawQuery;
  readonly collection: CollectionAddress;
  readonly withTimestamps: boolean;
  readonly #ids: string[];

  constructor(
    readonly resource: Resource,
    readonly input: HandlerParameters<AnyOperation>,
    template: string,
    contract: Contract,
  ) {
    this.site = siteOf(input.request, contract);
    this.query = queryOf(input.request.url);
    this.#ids = namesIn(template).map((name) => String(input.path[name]));
    this.collection = collectionAddress(resource, this.#ids);
    this.withTimestamps = this.flag("timestamps");
  }

  get item(): ItemAddress {
    return this.collection.item(this.#ids.at(-1) ?? "");
  }

  /** R17 */
  flag(name: string): boolean {
    const text = this.query.get(name)?.[0];
    const value = text !== undefined && parseBoolean(text);
    if (value === undefined) throw badRequest(`query.${name} must be true, false, 1 or 0`);
    return value;
  }

  render(entry: Entry): JsonObject {
    return renderRecord(this.resource, entry, this.site, this.withTimestamps);
  }
}

/** A record as GET returns it. */
export function renderRecord(resource: Resource, entry: Entry, site: Site, withTimestamps: boolean): JsonObject {
  const record = mapReferences(resource, entry.attributes, site.urlOf);
  if (!withTimestamps) return record;
  return Object.assign(record, {
    createTimestamp: generalizedTime(entry.node.created),
    modifyTimestamp: generalizedTime(entry.modified),
  });
}
