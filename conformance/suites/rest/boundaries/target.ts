import { flawIn } from "../../../../common/sample/sample-input.js";
import { getOwn, type JsonObject, mapValues } from "../../../../runtime/base/json.js";
import type { AnyInput } from "../../../../runtime/client/client-types.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import { onlySwitchesProtocols } from "../../../../runtime/contract/media.js";
import { CannotRun, Deviation, type DeviationDetails, NotApplicable } from "../../../results/verdicts.js";
import { bears } from "../../../runner/claim.js";
import { isSuccess, type Reply, type Request } from "../../../wire/connection.js";
import { type Caller, isSafe, label } from "../caller.js";
import { type Draft, draftOf, sendCreate } from "../create.js";
import { ownInput } from "../own-input.js";
import type { Origin } from "../own-record.js";
import { canOwn, couldDoHarm, type Place, Places } from "../places.js";
import { applyChanges, type Keys, valueAt } from "./change.js";
import { isHarmless } from "./harmless.js";
import type { Probe } from "./probes.js";

/** A request that was sent, and what came of it. */
export interface Attempt {
  input: AnyInput;
  request: Request;
  reply: Reply;
  /** For a finding that is made after further requests. */
  shown: Pick<DeviationDetails, "evidence" | "trace">;
  /** The record as a read then showed it, after a create or an update that succeeded. */
  stored?: JsonObject;
}

/** One operation, to which many forms of a request can be sent without harm to anybody. */
export class Target {
  /** The collection whose record the body is. */
  readonly collection: Collection | undefined;
  /** The keys that lead to that record's fields. */
  readonly root: Keys;
  /** Whether it may be sent a request that it should accept. */
  readonly takesValid: boolean;
  #place: Place | undefined;

  private constructor(
    readonly caller: Caller,
    readonly operation: Operation,
    place: Place,
    readonly usual: AnyInput,
    private readonly origin: Pick<Origin, "token" | "marks">,
    private readonly created: Collection | undefined,
  ) {
    const changed = place.record?.origin.collection;
    const isUpdate = [changed?.operations.update, changed?.operations.replace].includes(operation.name);
    this.collection = created ?? (isUpdate ? changed : undefined);
    this.root = ["body", ...(this.collection?.envelopes[operation.name]?.request ?? [])];
    const canFind =
      created?.operations.list ?? (Object.keys(origin.marks).length > 0 ? created?.operations.read : undefined);
    this.takesValid = !created || (canOwn(created, caller.catalog) && canFind !== undefined);
    this.#place = place;
  }

  /** `isForValid` says that the server should accept the requests, and not only might. */
  static async open(caller: Caller, operation: Operation, isForValid: boolean): Promise<Target> {
    if (isForValid && onlySwitchesProtocols(operation))
      throw new NotApplicable(`${label(operation)} only switches protocols`);
    const place = await placeFor(caller, operation);
    const created = caller.catalog.collections.find(
      (each) =>
        !each.isStateless &&
        each.operations.create === operation.name &&
        each.envelopes[operation.name]?.request &&
        // Even a server that wrongly takes a draft changes nothing that was there.
        (!isForValid || canOwn(each, caller.catalog)),
    );
    if (!isSafe(operation) && !place.isOwn && !created) throw new NotApplicable(couldDoHarm);
    if (created && isForValid) await tryCreating(caller, created, place);
    const draft = created && (await draftOf(caller, created, place));
    const origin = draft ?? place.record?.origin ?? { token: caller.session.setup.prefix, marks: {} };
    return new Target(caller, operation, place, draft?.input ?? ownInput(caller, operation, place), origin, created);
  }

  /** Undefined where the request would not be what the probe claims, or could do harm. `alter` has the last word. */
  async send(probe: Probe, alter?: (request: Request) => Request): Promise<Attempt | undefined> {
    const { caller, operation, created, collection } = this;
    const { session } = caller;
    if (!alter && !this.allows(probe)) return undefined;
    const place = (this.#place ??= await new Places(caller, true).for(operation));
    const draft = created && (await draftOf(caller, created, place));
    const usual = draft?.input ?? (operation.method === "DELETE" ? ownInput(caller, operation, place) : this.usual);
    const input = applyChanges(usual, probe.changes);
    if (draft && !alter && !this.allows(probe, usual, draft)) return undefined;

    const plain = await caller.request(operation, input);
    const request = alter?.(plain) ?? plain;
    if (probe.keys[0] === "path" && caller.catalog.rivalOf(operation, request.path)) return undefined;
    const send = (touches?: string[]): Promise<Reply> => session.send({ ...request, touches });
    const earlier = place.record?.state;
    const { reply, record } = draft
      ? await sendCreate(caller, this.#remarked(draft, input), request.rawBody === plain.rawBody ? input : {}, send)
      : { reply: await send(), record: place.record };
    const shown = { evidence: session.evidence, trace: session.trace.excerpt() };
    // Finding a record and writing to it both end in a read, which gives it a new state.
    const wasRead =
      collection?.operations.read !== undefined && record?.address !== undefined && record.state !== earlier;
    const stored = wasRead && isSuccess(reply.status) && reply.status !== 202 ? record.state : undefined;
    if (record && (draft || (operation.method === "DELETE" && isSuccess(reply.status)))) {
      await session.ledger.discard(record);
      if (!draft) this.#place = undefined;
    }
    if (reply.status === 429)
      throw new NotApplicable(`${label(operation)} answered 429, so the server limits requests`);
    return { input, request, reply, shown, stored };
  }

  /** Whether the validator agrees with the probe, and the request could do no harm. */
  allows(
    { isValid, changes }: Pick<Probe, "isValid" | "changes">,
    usual = this.usual,
    { token, marks } = this.origin,
  ): boolean {
    const { operation, caller, root, collection } = this;
    const input = applyChanges(usual, changes);
    const lacksParameter = operation.parameters.some(
      (each) => each.in === "query" && each.required && getOwn(input.query ?? {}, each.name) === undefined,
    );
    if (isValid !== (!lacksParameter && flawIn(input, operation, caller.catalog.reader) === undefined)) return false;
    const isWhole = collection !== undefined && operation.method !== "PATCH";
    return (
      isSafe(operation) ||
      isHarmless(usual, input, isValid, {
        token,
        address: this.created ? undefined : this.#place?.record?.address,
        root,
        marks,
        collection,
        isWhole,
      })
    );
  }

  /** A mark that was padded to a limit is still a mark. */
  #remarked(draft: Draft, input: AnyInput): Draft {
    const marks = mapValues(draft.marks, (mark, name) => {
      const value = valueAt(input, [...this.root, name]);
      return typeof value === "string" && bears(value, draft.token) ? value : mark;
    });
    return { ...draft, marks };
  }
}

/** A read prefers a record of the check's own too, which cannot go away. Where there is none, any id will do. */
async function placeFor(caller: Caller, operation: Operation): Promise<Place> {
  const place = new Places(caller, !caller.session.setup.readOnly).for(operation);
  return place.catch(async (error: unknown) => {
    const isVerdict = [NotApplicable, CannotRun, Deviation].some((kind) => error instanceof kind);
    if (!isSafe(operation) || !isVerdict) throw error;
    const guessed = { values: [], isOwn: false, isGuessed: true, isForeign: true };
    return new Places(caller, false).for(operation).catch(() => guessed);
  });
}

/** One record shows whether the run can find and remove its records here, before it makes many. */
async function tryCreating(caller: Caller, collection: Collection, place: Place): Promise<void> {
  const { ledger, requests } = caller.session;
  try {
    await ledger.discard(await new Places(caller, true).create(collection, place));
  } catch (error) {
    // A refusal is the check's to look into, and a record that was lost has closed the collection.
    if (!(error instanceof NotApplicable) || requests.at(-1)?.operation !== collection.operations.create) throw error;
  }
}
