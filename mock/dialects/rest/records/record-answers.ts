import { wrap } from "../../../../common/contract/envelope.js";
import { valueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { isObject } from "../../../../runtime/base/json.js";
import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import type { AnyResult } from "../../../../runtime/http/handler-types.js";
import { rootOf } from "../../../../runtime/http/http-message.js";
import type { Attributes, Located } from "../../../state/directory/entry.js";
import { etagOf } from "../conditional.js";
import { type Facts, requestFacts } from "../fills.js";
import { pageOf } from "../listing/page.js";
import { pageFacts } from "../listing/page-facts.js";
import { planOf } from "../operation-plan.js";
import type { Additions, Responder } from "../responder.js";
import type { Finder } from "./finder.js";
import type { Kind } from "./kind.js";
import type { RecordCall } from "./record-call.js";
import type { RecordMaker } from "./record-maker.js";
import { shownRecord } from "./shown-record.js";

/** A longer one is made and sent a batch at a time, so that other requests can run. */
const longList = 1000;

/** Whether a field holds what a request wrote. */
const usersFieldsOf = memoizeByObject((kind: Kind) => {
  const written = [kind, ...kind.sources.map((source) => source.kind)].map(({ writable }) => writable);
  return (name: string): boolean => kind.fields.top.length === 0 || written.some((names) => names.has(name));
});

/** Stored records as the responses that an operation declares. */
export class RecordAnswers {
  constructor(
    private readonly finder: Finder,
    private readonly maker: RecordMaker,
    private readonly responder: Responder,
  ) {}

  async list(call: RecordCall): Promise<AnyResult> {
    const { operation, envelope } = call;
    const keys = envelope.response;
    if (!keys) return this.fromContract(call);
    const page = await pageOf(call, this.finder);
    const { facts, link } = pageFacts(page, call, this.responder.reader);
    facts.version = page.version;
    const view = (located: Located): Attributes => this.#view(call, located);
    const respond = (records: Attributes[], etag?: string): AnyResult =>
      this.#respond(call, planOf(operation).status, wrap(records, keys), facts, operation.name, { link, etag });
    if (page.records.length > longList && !operation.isConditional) {
      const streamed = this.responder.withLazyItems(
        operation,
        respond([]),
        keys,
        page.records,
        view,
        call.input.request,
        usersFieldsOf(call.kind),
      );
      if (streamed) return streamed;
    }
    const records = page.records.map(view);
    return respond(records, operation.isConditional ? etagOf([page.total, records]) : undefined);
  }

  several(call: RecordCall, all: Located[]): AnyResult {
    const { operation, envelope } = call;
    if (!envelope.response) return this.fromContract(call);
    const records = all.map((located) => this.#view(call, located));
    return this.#respond(call, planOf(operation).status, wrap(records, envelope.response), {}, operation.name, {});
  }

  async count(call: RecordCall): Promise<AnyResult> {
    const { operation, envelope } = call;
    const { total } = await pageOf(call, this.finder);
    return this.#respond(call, planOf(operation).status, wrap(total, envelope.response ?? []), {}, operation.name, {});
  }

  /** Each value that some record has in a field. */
  values(call: RecordCall): AnyResult {
    const { operation, envelope, collection, other } = call;
    const all = this.finder
      .list(collection)
      .flatMap(({ entry }) => valueAt(entry.attributes, other?.field ?? "") ?? []);
    return this.#respond(
      call,
      planOf(operation).status,
      wrap([...new Set(all)], envelope.response ?? []),
      {},
      operation.name,
      {},
    );
  }

  /** `wanted` is the status to give if the operation has a choice: 201 for a new record, 200 for a changed one. */
  record(call: RecordCall, located: Located, wanted?: number): AnyResult {
    const { operation, envelope, input, role, kind, other } = call;
    const plan = planOf(operation);
    const status = wanted === 201 ? plan.createdStatus : wanted === 200 ? plan.changedStatus : plan.status;
    const { attributes, rdn } = located.entry;
    const view = this.#view(call, located);
    const emptyPart = (path: string): unknown => (kind.fields.at(path)?.types.includes("array") ? [] : undefined);
    const shown = role === "part" ? (valueAt(view, other?.field ?? "") ?? emptyPart(other?.field ?? "")) : view;
    const facts = { id: valueAt(view, kind.idField) ?? attributes[kind.collection.id.field], success: true };
    const etag = operation.isConditional && role !== "remove" ? etagOf(attributes) : undefined;
    if (envelope.response && shown !== undefined)
      return this.#respond(call, status, wrap(shown, envelope.response), facts, rdn.key, { etag });
    const additions = { facts: { ...requestFacts(input), ...facts }, headers: { etag } };
    return this.responder.fromContract(operation, input.request, { code: String(status), isDynamic: false }, additions);
  }

  created(call: RecordCall, located: Located, isIdMadeUp: boolean): AnyResult {
    const result = this.record(call, located, 201);
    const { attributes } = located.entry;
    const path = call.kind.pathTo(call.values, attributes);
    // A contract that declares the header may want a whole URL.
    const isDeclared = result.headers?.location !== undefined;
    const { request } = call.input;
    const root = isDeclared ? rootOf(request) : (request.prefix ?? "");
    // Where the body does not tell a made-up id, only the header can.
    const isUntold = isIdMadeUp && !call.kind.namesOf(attributes).some((name) => holds(result.body, name));
    return path !== undefined && (result.status === 201 || isDeclared || isUntold)
      ? {
          ...result,
          headers: { ...result.headers, location: root + this.finder.store.tree.contract.basePath + path },
        }
      : result;
  }

  fromContract({ operation, input }: RecordCall): AnyResult {
    return this.responder.fromContract(operation, input.request, { isDynamic: false }, { facts: requestFacts(input) });
  }

  #respond(
    call: RecordCall,
    status: number,
    body: unknown,
    facts: Facts,
    seed: string,
    headers: Additions["headers"],
  ): AnyResult {
    const { operation, input, kind } = call;
    facts.success = true;
    return this.responder.fromValue(operation, status, input.request, body, seed, {
      facts,
      headers,
      isUsers: usersFieldsOf(kind),
    });
  }

  /** A record as a request sees it. */
  #view(call: RecordCall, located: Located): Attributes {
    const isOwn = call.kind.sources.length === 0 && call.kind.collection.standsFor === undefined;
    const kind = isOwn ? call.kind : this.finder.kinds.of(this.finder.addressOf(located));
    let view = shownRecord(located, kind, this.finder, rootOf(call.input.request));
    // A read-only id of a parent follows the URL, so it is right after a move too.
    for (const [path, value] of kind === call.kind ? this.maker.parentIds(kind, call.values) : [])
      if (kind.fields.at(path)?.flat.readOnly && !isObject(valueAt(view, path))) view = withValueAt(view, path, value);
    const stored = view;
    for (const [path, source] of planOf(call.operation).outputs) {
      const value = valueAt(stored, source);
      if (value !== undefined) view = withValueAt(view, path, value);
    }
    return view;
  }
}

function holds(body: unknown, id: string): boolean {
  if (Array.isArray(body)) return false;
  return isObject(body) ? Object.values(body).some((part) => holds(part, id)) : String(body) === id;
}
