import type { Operation } from "../../../runtime/contract/contract.js";
import type { Leftover } from "../../results/report.js";
import { NotApplicable } from "../../results/verdicts.js";
import type { Sweeper } from "../../runner/ledger.js";
import { Session } from "../../runner/session.js";
import type { Reply } from "../../wire/connection.js";
import { untilAccepted } from "./attempts.js";
import { Caller, isSafe, label } from "./caller.js";
import { ownInput } from "./own-input.js";
import { couldDoHarm, type Place, Places } from "./places.js";

/** The records that the checks of reads share, since none of them changes one. They go when the run ends. */
export class SharedPlaces implements Sweeper {
  #session: Session | undefined;
  #places: Places | undefined;
  #last: Promise<unknown> = Promise.resolve();

  /** One at a time, so that a record is made only once. */
  for(operation: Operation, { catalog, session: { setup } }: Caller): Promise<Place> {
    this.#session ??= new Session({ ...setup, prefix: `${setup.mark}-s` });
    const places = (this.#places ??= new Places(new Caller(catalog, this.#session), true, new Map()));
    const place = this.#last.then(() => places.for(operation));
    this.#last = place.catch(() => undefined);
    return place;
  }

  async sweep(): Promise<Leftover[]> {
    return (await this.#session?.ledger.sweep()) ?? [];
  }
}

/** Sends an operation a valid request. The check is skipped if the server only ever refuses it. */
export async function callOnce(caller: Caller, operation: Operation, place: Place): Promise<void> {
  if (!isSafe(operation) && !place.isOwn) throw new NotApplicable(couldDoHarm);
  if (operation.method === "GET" && isSafe(operation) && caller.catalog.alwaysStreams(operation))
    throw new NotApplicable(`${label(operation)} is a stream, which streams/events reads`);
  // A record that is not ours may go at any moment.
  const mayBeMissing = place.isGuessed || (place.record?.isAddressGuessed ?? place.values.length > 0);
  const { reply } = await untilAccepted(caller, operation, async (attempt) => {
    const reply = await caller.call(operation, ownInput(caller, operation, place, attempt), { mayBeMissing });
    return { reply, isFinal: place.isGuessed };
  });
  if (reply.status >= 400 && reply.status < 500) throw new NotApplicable(whyRefused(operation, place, reply));
}

function whyRefused(operation: Operation, { isGuessed, obstacle }: Place, { status }: Reply): string {
  const answered = `${label(operation)} answered ${status}`;
  if (!isGuessed) return `${answered} to a request made from the contract. Better examples may help`;
  return `${answered}, since no record was found for its path${obstacle === undefined ? "" : `: ${obstacle}`}`;
}
