import { getOwn } from "../../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import type { Check } from "../../../runner/check.js";
import { type Caller, type Catalog, isSafe } from "../caller.js";
import type { DefineCheck } from "../define-check.js";
import { canOwn, Places } from "../places.js";
import { addUnlikeRecords, checkFilters, filtersOf } from "./filters.js";
import { Listing } from "./listing.js";
import { freeFields, OwnRecords } from "./own-records.js";
import { checkPages, recordsForPages } from "./pages.js";
import { checkPatch } from "./patch.js";
import { rules } from "./rules.js";
import { checkScope } from "./scope.js";
import { checkWriteOnly, writeOnlyFields } from "./write-only.js";

/** What a collection must do beyond the life of one record. */
export function modelChecks(catalog: Catalog, check: DefineCheck): Check[] {
  return catalog.collections.flatMap((collection) => {
    const { path, operations, envelopes, isStateless } = collection;
    const [update, list] = [catalog.operation(operations.update), catalog.operation(operations.list)];
    const isOwnable = canOwn(collection, catalog);
    const checks: Check[] = [];
    if (
      isOwnable &&
      update?.method === "PATCH" &&
      operations.read !== undefined &&
      getOwn(envelopes, update.name)?.request &&
      freeFields(collection, update, catalog).length > 0
    )
      checks.push(
        check("crud/patch", path, rules.patch, undefined, (caller) => checkPatch(caller, collection, update)),
      );
    if (isOwnable && (collection.parent ?? collection.owner) !== undefined)
      checks.push(check("crud/scope", path, rules.scope, undefined, (caller) => checkScope(caller, collection)));
    if (isOwnable && writeOnlyFields(collection, catalog).length > 0)
      checks.push(
        check("crud/write-only", path, rules.writeOnly, undefined, (caller) => checkWriteOnly(caller, collection)),
      );
    if (!list || isStateless || !isSafe(list) || !getOwn(envelopes, list.name)?.response) return checks;

    const onListing = (
      name: string,
      rule: Check["rule"],
      fill: (records: OwnRecords) => Promise<void>,
      judge: (caller: Caller, listing: Listing) => Promise<void>,
    ): Check[] => {
      const asFound = async (caller: Caller): Promise<void> =>
        judge(caller, await listingAsFound(caller, collection, list));
      if (!isOwnable) return [check(`${name}-existing`, path, rule, "reads", asFound)];
      const filled = check(name, path, rule, undefined, async (caller) => {
        const records = await OwnRecords.in(caller, collection);
        await fill(records);
        await judge(caller, new Listing(caller, collection, list, records.parent));
      });
      // Other checks create and delete in a top-level collection all the time.
      return [
        { ...filled, isAlone: !path.includes("{") },
        check(`${name}-existing`, path, rule, "reads-instead", asFound),
      ];
    };
    if (list.paging?.size) checks.push(...onListing("listing/pages", rules.pages, addForPages, checkPages));
    if (filtersOf(list).length > 0)
      checks.push(
        ...onListing("listing/filters", rules.filter, (records) => addUnlikeRecords(records, list), checkFilters),
      );
    return checks;
  });
}

async function addForPages(records: OwnRecords): Promise<void> {
  for (let count = 0; count < recordsForPages; count++) await records.add();
}

async function listingAsFound(caller: Caller, collection: Collection, list: Operation): Promise<Listing> {
  return new Listing(caller, collection, list, await new Places(caller, false).for(list));
}
