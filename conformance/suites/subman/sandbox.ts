import { toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys, isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole } from "../../../runtime/contract/contract.js";
import { CannotRun, Deviation, NotApplicable } from "../../results/verdicts.js";
import { segmentsNamedBy } from "../../runner/ledger.js";
import { isSuccess, type Reply } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { expectSuccess, findOperation, findRename, requireAccess } from "./api.js";
import { Identities, type Identity } from "./identities.js";
import { leadsTo, segmentOf } from "./ids.js";
import { OwnRecord } from "./own-record.js";
import type { RecordShape } from "./record-shape.js";
import { rules } from "./rules.js";
import type { Workspace } from "./workspace.js";

const addressTries = 20;

/** A collection as one check sees it: the records that it made there, among any number of other people's. */
export class Sandbox {
  /** Every id that the check has used here. */
  readonly ownIds = new Set<string>();
  readonly #identities: Identities;

  constructor(
    readonly workspace: Workspace,
    readonly model: Collection,
    readonly shape: RecordShape,
    readonly parent: OwnRecord | undefined,
    /** The values that listings and streams are filtered by, and that new records get. */
    readonly filter: JsonObject,
  ) {
    this.#identities = new Identities(workspace, model, shape);
  }

  get path(): string {
    return this.parent ? `${this.parent.path}/${this.model.segment}` : this.model.path;
  }

  pathOf(id: string): string {
    return `${this.path}/${segmentOf(id, this.model.id)}`;
  }

  /** The listing's path, with the filter. */
  query(more: Record<string, string> = {}): string {
    const query = new URLSearchParams(more);
    for (const [name, value] of Object.entries(this.filter)) query.set(`filter_${name}`, String(value));
    return query.size > 0 ? `${this.path}?${query.toString()}` : this.path;
  }

  async call(role: CollectionRole, path: string, body?: unknown): Promise<Reply> {
    const { api, contract, session } = this.workspace;
    const operation = findOperation(contract, this.model, role);
    if (role !== "create") return api.call(operation, path, body);
    const id = isObject(body) ? body[this.model.id.field] : undefined;
    const wanted = typeof id === "string" ? [this.pathOf(id)] : [];
    session.ledger.requireOpen(this.path);
    for (const each of wanted) session.ledger.enter(each);
    const reply = await api.call(operation, path, body, wanted);
    await this.#followIfElsewhere(reply, id);
    return reply;
  }

  /** Renames the record at `from`, which the server finds by the body and not by the path. */
  async rename(from: string, id: string): Promise<Reply> {
    const { api, contract } = this.workspace;
    const operation = findRename(contract);
    const reply = await api.call(operation, operation?.path ?? "", { url: from, id }, [from, this.pathOf(id)]);
    await this.#followIfElsewhere(reply, id);
    return reply;
  }

  /** Has the ledger find the record of a create or rename, which need not be under the id that it asked for. */
  async follow(reply: Reply, wantedId?: unknown): Promise<void> {
    if (!isSuccess(reply.status)) return;
    const { ledger, setup } = this.workspace.session;
    const listing = parseJson((await setup.connection.send({ method: "GET", path: this.path })).text);
    const idOf = (record: unknown): unknown => (isObject(record) ? record[this.model.id.field] : undefined);
    const strays = (Array.isArray(listing) ? listing : [])
      .filter((record) => toJson(record).includes(`${setup.prefix}-`))
      .map(idOf)
      .filter((id) => !this.ownIds.has(String(id)));
    const segments = (ids: unknown[]): string[] =>
      ids.filter((id) => typeof id === "string").map((id) => segmentOf(id, this.model.id));
    const answered = segments([wantedId, idOf(parseJson(reply.text))]);
    await ledger.follow(this.path, [...answered, ...segmentsNamedBy(reply), ...segments(strays)]);
  }

  async #followIfElsewhere(reply: Reply, id: unknown): Promise<void> {
    const isThere = typeof id === "string" && leadsTo(reply.headers.location, this.pathOf(id), this.urlOf(""));
    if (!isThere) await this.follow(reply, id);
  }

  /** An id that no record has. An address cannot carry the run's prefix, so the server is asked about it first. */
  async claim(given: JsonObject, awkward = false): Promise<Identity> {
    for (let tries = 0; tries < addressTries; tries += 1) {
      const identity = await this.#identities.next(given, awkward);
      if (this.model.id.syntax === "ip" && isSuccess((await this.call("read", this.pathOf(identity.id))).status))
        continue;
      this.ownIds.add(identity.id);
      return identity;
    }
    throw new CannotRun(`no free address was found in ${this.model.path}`);
  }

  async create(given = this.filter, identity?: Identity): Promise<OwnRecord> {
    const record = new OwnRecord(this, identity ?? (await this.claim(given)), given);
    const reply = await this.post(record.identity, given);
    await record.read().catch(async (error: unknown) => {
      if (leadsTo(reply.headers.location, record.path, this.urlOf(""))) await this.follow(reply, record.id);
      throw error;
    });
    const ignored = Object.keys(given).find((name) => record.state[name] !== given[name]);
    if (ignored !== undefined) throw new NotApplicable(`the server chooses the value of ${ignored} itself`);
    return record;
  }

  async createMany(count: number): Promise<OwnRecord[]> {
    const records: OwnRecord[] = [];
    while (records.length < count) records.push(await this.create());
    return records;
  }

  /** A valid body for a new record. A `null` in `given` leaves that field out. */
  bodyFor({ id, keys }: Identity, given: JsonObject = {}): JsonObject {
    const body = { [this.model.id.field]: id, ...keys, ...this.shape.sample(this.workspace.label()), ...given };
    return filterKeys(body, (_, value) => value !== null);
  }

  /** The absolute URL of a path on the server. */
  urlOf(path: string): string {
    return this.workspace.session.setup.connection.server.base + path;
  }

  /** Creates a record without reading it back. */
  async post({ id, keys }: Identity, given: JsonObject): Promise<Reply> {
    const { ledger } = this.workspace.session;
    const body = this.bodyFor({ id, keys }, given);
    const isNew = ledger.enter(this.pathOf(id));
    const reply = await this.call("create", this.path, body);
    const { status, text } = reply;
    if (isSuccess(status)) return reply;
    if (isNew && status < 500) ledger.strike(this.pathOf(id));
    requireAccess(status);
    const doubted = this.shape.plain.find(({ name, doubtful }) => doubtful && Object.hasOwn(given, name));
    if (doubted && status < 500) throw new NotApplicable(`the server does not take any value for ${doubted.name}`);
    throw new CannotRun(`POST ${this.model.path} answered ${status}, ${preview(text)}`);
  }

  /** The filtered listing by id, with other people's records. */
  async list(path = this.query(), rule = rules.reads): Promise<Map<string, JsonObject>> {
    const reply = await this.call("list", path);
    expectSuccess(reply, `GET ${path}`, rule);
    const records = parseJson(reply.text);
    if (!Array.isArray(records))
      throw new Deviation({ rule: rules.reads, expected: "a JSON array", actual: "another body" });
    return new Map(records.filter(isObject).map((record) => [String(record[this.model.id.field]), record]));
  }
}
