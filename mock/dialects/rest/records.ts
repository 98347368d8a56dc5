import { declaresError } from "../../../common/contract/statuses.js";
import { mergePatch } from "../../../common/patch/merge-patch.js";
import { conform } from "../../../common/sample/conform.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import { isObject } from "../../../runtime/base/json.js";
import type { CollectionRole } from "../../../runtime/contract/contract.js";
import { successOf } from "../../../runtime/contract/media.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Attributes, Located } from "../../state/directory/entry.js";
import { Refusal } from "../../state/directory/refusal.js";
import { type CollectionAddress, ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { RecordWriter } from "../../state/resources/record-writer.js";
import { Misfit } from "../../state/resources/resource.js";
import { IdMaker } from "./make-id.js";
import { negotiate } from "./preferences.js";
import { RecordAnswers } from "./record-answers.js";
import type { RecordCall } from "./record-call.js";
import { jsonPatched, jsonPatchIn, nullsIn, replaced, withGenerated, withUpdateTime } from "./record-fields.js";
import type { Responder } from "./responder.js";
import type { StatefulResources } from "./stateful-resources.js";

const maxRememberedPaths = 100_000;

/** Create, read, update and delete for the collections of any contract. */
export class Records {
  readonly #reader: SchemaReader;
  readonly #answers: RecordAnswers;
  readonly #ids: IdMaker;
  readonly #deleted = new Set<string>();
  /** Records that a valid request created, but that their schema would not let the store keep. */
  readonly #unstored = new Set<string>();

  constructor(
    private readonly store: RecordStore,
    private readonly responder: Responder,
    private readonly stateful: StatefulResources,
  ) {
    this.#reader = new SchemaReader(store.tree.contract.schemas, "stored");
    this.#answers = new RecordAnswers(store, responder);
    this.#ids = new IdMaker(store, this.#reader, responder.seed);
    store.onCommit((changes) => {
      for (const { before, after } of changes) {
        const address = before && !after ? store.tree.addressOf(before) : undefined;
        if (address instanceof ItemAddress && this.#deleted.size < maxRememberedPaths) this.#deleted.add(address.path);
      }
    });
  }

  forget(): void {
    this.#deleted.clear();
    this.#unstored.clear();
    this.#ids.restart();
    this.stateful.restart();
  }

  provideAssumedParents(writer: RecordWriter, collection: CollectionAddress): void {
    const absent = this.#absentParent(collection.parent, true);
    if (absent) throw missing(absent.path);
    this.#provideParents(writer, collection);
  }

  async perform(role: CollectionRole, call: RecordCall): Promise<AnyResult> {
    const { collection, operation, input } = call;
    // A request that cannot be answered must not change anything.
    negotiate(successOf(operation).response?.content ?? {}, input.request.headers.accept);
    const absent = this.#absentParent(collection.parent, declaresError(operation, 404));
    if (absent) throw missing(call.spellingOf(absent));
    if (role === "list") return this.#answers.list(call);
    const named = call.itemFor(role);
    const existing = named && this.store.find(named);
    if (role === "create" || (operation.createsIfMissing && !existing)) return this.#create(call, named);
    if (!named || !existing) return this.#missing(named, call);

    if (role === "read") return this.#answers.record(call, existing);
    if (role !== "remove")
      return this.#answers.record(
        call,
        await this.store.write((writer) => this.#change(writer, named, role, call)),
        200,
      );
    await this.store.write((writer) => writer.remove(named, { prune: true }));
    return this.#answers.record(call, existing);
  }

  async #create(call: RecordCall, named: ItemAddress | undefined): Promise<AnyResult> {
    const { collection, resource } = call;
    let address = named;
    const create = (writer: RecordWriter): Located | undefined => {
      address = named ?? this.#ids.next(collection, call.fields);
      if (!address) return undefined;
      this.#provideParents(writer, collection);
      return writer.create(address, this.#complete(address, { ...call.parentIds, ...call.fields }));
    };
    let reason = `no ${resource.collection.id.field} fits`;
    const created = await this.store.write(create).catch((error: unknown) => {
      // The request has passed its own schemas. That it must also fit the record's is only our guess.
      if (!(error instanceof Misfit)) throw error;
      reason = "a valid request does not fit the record of";
      return undefined;
    });
    if (!address || !created) {
      if (address && this.#unstored.size < maxRememberedPaths) this.#unstored.add(address.path);
      this.responder.warn(
        `warning: ${reason} ${resource.collection.itemPath}, so nothing is stored there. Name the id with x-livespec.`,
      );
      return this.#answers.fromContract(call);
    }
    const result = this.#answers.record(call, created, 201);
    const { basePath } = this.store.tree.contract;
    const { protocol, host } = call.input.request;
    // A contract that declares the header may want a whole URL.
    const origin = result.headers?.location === undefined ? "" : `${protocol}://${host}`;
    // Where the body does not tell a made-up id, only the header can.
    const isUntold = !named && !holds(result.body, address.id);
    const hasUrl =
      resource.collection.operations.read !== undefined && (result.status === 201 || origin !== "" || isUntold);
    return hasUrl
      ? { ...result, headers: { ...result.headers, location: origin + basePath + call.pathOf(address) } }
      : result;
  }

  #change(writer: RecordWriter, address: ItemAddress, role: CollectionRole, call: RecordCall): Located {
    const { resource, fields, input } = call;
    const previous = this.store.get(address).entry.attributes;
    let next = { ...mergePatch(previous, fields), ...nullsIn(fields, resource) };
    const steps = jsonPatchIn(input.body, input.request.headers["content-type"]);
    if (role === "replace")
      next = replaced(resource, previous, fields, this.#reader.flat(call.fieldsSchema), this.#reader);
    else if (steps) resource.validate((next = jsonPatched(previous, steps)));
    return writer.replace(address, this.#complete(address, withUpdateTime(resource, next, fields)));
  }

  #complete({ resource, id, path }: ItemAddress, fields: Attributes): Attributes {
    const seed = `${this.responder.seed} ${path}`;
    const generated = withGenerated(resource, { ...fields, ...resource.ids.fields(id) }, this.#reader, seed);
    const record = conform(generated, resource.collection.record, this.#reader, seed);
    return isObject(record) ? record : generated;
  }

  /** A parent that no request could have created is taken to exist, and so is one whose absence has no status. */
  #absentParent(parent: ItemAddress | undefined, canRefuse: boolean): ItemAddress | undefined {
    if (!parent || this.store.find(parent) || this.#unstored.has(parent.path)) return undefined;
    const isAbsent = this.#deleted.has(parent.path) || (this.stateful.has(parent.resource) && canRefuse);
    return this.#absentParent(parent.collection.parent, canRefuse) ?? (isAbsent ? parent : undefined);
  }

  #provideParents(writer: RecordWriter, { parent }: CollectionAddress): void {
    if (!parent || this.store.find(parent)) return;
    this.#provideParents(writer, parent.collection);
    this.stateful.overlook(parent);
    writer.create(parent, this.#complete(parent, {}));
  }

  /** The contract answers a request that names no record, and where it has no 404, an id that was never there. */
  #missing(item: ItemAddress | undefined, call: RecordCall): AnyResult {
    if (item && !this.#unstored.has(item.path) && (declaresError(call.operation, 404) || this.#deleted.has(item.path)))
      throw missing(call.spellingOf(item));
    return this.#answers.fromContract(call);
  }
}

function holds(body: unknown, id: string): boolean {
  return typeof body === "object" && body !== null
    ? Object.values(body).some((part) => holds(part, id))
    : String(body) === id;
}

function missing(path: string): Refusal {
  return new Refusal("missing", `${path} does not exist`);
}
