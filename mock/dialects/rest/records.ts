import { declaresError } from "../../../common/contract/statuses.js";
import { mergePatch } from "../../../common/patch/merge-patch.js";
import { conform } from "../../../common/sample/conform.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import { getOwn, isObject } from "../../../runtime/base/json.js";
import type { CollectionRole } from "../../../runtime/contract/contract.js";
import { successOf } from "../../../runtime/contract/media.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Attributes, Located } from "../../state/directory/entry.js";
import { Refusal } from "../../state/directory/refusal.js";
import { type CollectionAddress, ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { RecordWriter } from "../../state/resources/record-writer.js";
import { IdMaker } from "./make-id.js";
import { negotiate } from "./preferences.js";
import { RecordAnswers } from "./record-answers.js";
import type { RecordCall } from "./record-call.js";
import { isJsonPatch, jsonPatched, nullsIn, replaced, withGenerated, withUpdateTime } from "./record-fields.js";
import type { Responder } from "./responder.js";
import type { StatefulResources } from "./stateful-resources.js";

const maxRememberedDeletes = 100_000;

/** Create, read, update and delete for the collections of any contract. */
export class Records {
  readonly #reader: SchemaReader;
  readonly #answers: RecordAnswers;
  readonly #ids: IdMaker;
  readonly #deleted = new Set<string>();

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
        if (address instanceof ItemAddress && this.#deleted.size < maxRememberedDeletes)
          this.#deleted.add(address.path);
      }
    });
  }

  forget(): void {
    this.#deleted.clear();
    this.#ids.restart();
    this.stateful.restart();
  }

  provideAssumedParents(writer: RecordWriter, collection: CollectionAddress): void {
    this.#requireParent(collection.parent, true);
    this.#provideParents(writer, collection);
  }

  async perform(role: CollectionRole, call: RecordCall): Promise<AnyResult> {
    const { item, collection, operation, input } = call;
    // A request that cannot be answered must not change anything.
    negotiate(successOf(operation).response?.content ?? {}, input.request.headers.accept);
    this.#requireParent(collection.parent, declaresError(call.operation, 404));
    if (role === "list") return this.#answers.list(call);
    const givenId = getOwn(call.fields, call.resource.collection.id.field);
    const named =
      item ??
      (typeof givenId === "string" || typeof givenId === "number" ? collection.item(String(givenId)) : undefined);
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
    const { address, created } = await this.store.write((writer) => {
      const item = named ?? this.#ids.next(call.collection, call.fields);
      if (!item) return {};
      this.#provideParents(writer, call.collection);
      return {
        address: item,
        created: writer.create(item, this.#complete(item, { ...call.parentIds, ...call.fields })),
      };
    });
    if (!address) {
      this.responder.warn(
        `warning: no ${call.resource.collection.id.field} fits ${call.resource.collection.itemPath}, so nothing is stored there. Name the id with x-livespec.`,
      );
      return this.#answers.fromContract(call);
    }
    const result = this.#answers.record(call, created, 201);
    const { basePath } = this.store.tree.contract;
    const { protocol, host } = call.input.request;
    // A contract that declares the header may want a whole URL.
    const origin = result.headers?.location === undefined ? "" : `${protocol}://${host}`;
    const hasUrl = call.resource.collection.operations.read !== undefined && (result.status === 201 || origin !== "");
    return hasUrl ? { ...result, headers: { ...result.headers, location: origin + basePath + address.path } } : result;
  }

  #change(writer: RecordWriter, address: ItemAddress, role: CollectionRole, call: RecordCall): Located {
    const { resource, fields, input } = call;
    const previous = this.store.get(address).entry.attributes;
    let next = { ...mergePatch(previous, fields), ...nullsIn(fields, resource) };
    if (role === "replace")
      next = replaced(resource, previous, fields, this.#reader.flat(call.fieldsSchema), this.#reader);
    else if (isJsonPatch(input.body)) resource.validate((next = jsonPatched(previous, input.body)));
    return writer.replace(address, this.#complete(address, withUpdateTime(resource, next, fields)));
  }

  #complete({ resource, id, path }: ItemAddress, fields: Attributes): Attributes {
    const seed = `${this.responder.seed} ${path}`;
    const generated = withGenerated(resource, { ...fields, ...resource.ids.fields(id) }, this.#reader, seed);
    const record = conform(generated, resource.collection.record, this.#reader, seed);
    return isObject(record) ? record : generated;
  }

  /** A parent that no request could have created is taken to exist, and so is one whose absence has no status. */
  #requireParent(parent: ItemAddress | undefined, canRefuse: boolean): void {
    if (!parent || this.store.find(parent)) return;
    this.#requireParent(parent.collection.parent, canRefuse);
    if (this.#deleted.has(parent.path) || (this.stateful.has(parent.resource) && canRefuse)) throw missing(parent);
  }

  #provideParents(writer: RecordWriter, { parent }: CollectionAddress): void {
    if (!parent || this.store.find(parent)) return;
    this.#provideParents(writer, parent.collection);
    this.stateful.overlook(parent);
    writer.create(parent, this.#complete(parent, {}));
  }

  /** Where the contract has no 404, an id that was never there is answered as Prism would. */
  #missing(item: ItemAddress | undefined, call: RecordCall): AnyResult {
    if (declaresError(call.operation, 404) || (item && this.#deleted.has(item.path)))
      throw missing(item ?? call.collection);
    return this.#answers.fromContract(call);
  }
}

function missing({ path }: ItemAddress | CollectionAddress): Refusal {
  return new Refusal("missing", `${path} does not exist`);
}
