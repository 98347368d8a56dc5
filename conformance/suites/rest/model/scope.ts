import { toJson } from "../../../../runtime/base/exact-json.js";
import type { Collection } from "../../../../runtime/contract/contract.js";
import { Deviation, NotApplicable } from "../../../results/verdicts.js";
import { bears } from "../../../runner/claim.js";
import { isSuccess } from "../../../wire/connection.js";
import { type Caller, label } from "../caller.js";
import { ownInput } from "../own-input.js";
import { Places } from "../places.js";
import { Listing } from "./listing.js";
import { OwnRecords } from "./own-records.js";

/** Asks for a record under another parent of the run's own, and tries to delete it there. */
export async function checkScope(caller: Caller, collection: Collection): Promise<void> {
  const [home, other] = [await OwnRecords.in(caller, collection), await OwnRecords.in(caller, collection)];
  if (!other.parent.isOwn || toJson(home.parent.values) === toJson(other.parent.values))
    throw new NotApplicable(`the run cannot make two parents for ${collection.path}`);
  const record = await home.add();
  const { token, marks } = record.origin;
  // The other parent may have a record with the same id, so only a mark shows that it is this one.
  const isIt = (held: unknown): boolean =>
    bears(toJson(held ?? null), token) ||
    (Object.keys(marks).length === 0 && toJson(held ?? null) === toJson(record.state));
  const expected = `${record.path} not to be found under another parent`;
  const values = [...other.parent.values, record.address];
  const list = caller.catalog.operation(collection.operations.list);
  const firstPage = await new Places(caller, true).list(collection, other.parent);
  const listed =
    firstPage?.length && list?.paging
      ? (await new Listing(caller, collection, list, other.parent).all()).pages.flat()
      : firstPage;
  if (listed?.some(isIt)) throw new Deviation({ expected, actual: "the other parent's listing has it" });
  if (collection.operations.read === undefined) return;
  const { reply, held } = await home.read(record, values);
  // A server that only repeats the id from the path has found nothing.
  if (
    held &&
    (toJson(held) === toJson(record.state) || isIt(Object.values(held).filter((value) => value !== record.address)))
  )
    throw new Deviation({ expected, actual: `a read there answered ${reply.status} with the record` });
  const remove = caller.catalog.operation(collection.operations.remove);
  if (!remove || held) return;
  const { status } = await caller.call(remove, ownInput(caller, remove, { values }), { mayBeMissing: true });
  const { evidence } = caller.session;
  if (isSuccess(status) && !(await home.read(record)).held)
    throw new Deviation({ expected, evidence, actual: `${label(remove)} there answered ${status}, and deleted it` });
}
