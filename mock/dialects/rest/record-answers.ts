import { wrap } from "../../../common/contract/envelope.js";
import { filterKeys, isObject, merged } from "../../../runtime/base/json.js";
import { hiddenIdField } from "../../../runtime/contract/contract.js";
import { declaredResponse, successOf } from "../../../runtime/contract/media.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Attributes, Located } from "../../state/directory/entry.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import { type Facts, withFills } from "./fills.js";
import { pageOf } from "./listing.js";
import type { RecordCall } from "./record-call.js";
import type { Responder } from "./responder.js";

/** Stored records as the responses that an operation declares. */
export class RecordAnswers {
  constructor(
    private readonly store: RecordStore,
    private readonly responder: Responder,
  ) {}

  list(call: RecordCall): AnyResult {
    const { collection, operation, envelope } = call;
    const { status } = successOf(operation);
    if (!envelope.response) return this.fromContract(call);
    const located = !collection.parent || this.store.find(collection.parent) ? [...this.store.list(collection)] : [];
    const { records, ...counts } = pageOf(located.map(viewFor(call)), operation, call.givenQuery);
    return this.#respond(call, status, wrap(records, envelope.response), counts, operation.name);
  }

  /** `wanted` is the status to give if the operation has a choice: 201 for a new record, 200 for a changed one. */
  record(call: RecordCall, located: Located, wanted?: number): AnyResult {
    const { operation, envelope, input } = call;
    const usual = successOf(operation).status;
    const others = Object.keys(operation.responses).filter((key) => /^2\d\d$/.test(key) && key !== "201");
    const status =
      wanted === 201 && 201 in operation.responses
        ? 201
        : wanted === 200 && others[0] !== undefined
          ? Number(others[0])
          : usual;
    const canned = envelope.response
      ? undefined
      : this.responder.fromContract(operation, input.request, { code: String(status), isDynamic: false });
    if (canned && !isObject(canned.body)) return canned;
    const body = canned?.body ?? wrap(viewFor(call)(located), envelope.response ?? []);
    const { attributes, rdn } = located.entry;
    const id = attributes[call.resource.collection.id.field];
    return this.#respond(call, status, body, { id }, rdn.key);
  }

  #respond({ operation, input }: RecordCall, status: number, body: unknown, facts: Facts, seed: string): AnyResult {
    const complete = withFills(body, declaredResponse(operation, status), { ...facts, success: true });
    return this.responder.fromValue(operation, status, input.request, complete, seed);
  }

  fromContract({ operation, input }: RecordCall): AnyResult {
    return this.responder.fromContract(operation, input.request, { isDynamic: false });
  }
}

/** A read-only id of a parent follows the URL, so it is right after a move too. */
function viewFor(call: RecordCall): (located: Located) => Attributes {
  const parentIds = filterKeys(call.parentIds, (name) => call.resource.readOnlyFields.includes(name));
  const hasParentIds = Object.keys(parentIds).length > 0;
  return ({ entry: { attributes } }) => {
    const shown = hiddenIdField in attributes ? filterKeys(attributes, (name) => name !== hiddenIdField) : attributes;
    return hasParentIds ? merged(shown, parentIds) : shown;
  };
}
