import { wrap } from "../../../../common/contract/envelope.js";
import { isObject, type JsonObject, pointerKeys, unwrap } from "../../../../runtime/base/json.js";
import type { AnyInput } from "../../../../runtime/client/client-types.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { isSuccess } from "../../../wire/connection.js";
import { type Caller, label } from "../caller.js";
import { draftOf, sendCreate } from "../create.js";
import { inputAt } from "../own-input.js";
import type { OwnRecord } from "../own-record.js";
import { canOwn, type Place, Places } from "../places.js";
import { callbackSource, type Feed } from "./feeds.js";

/** The request that tells the server where to send, and the place of the URL in it. */
export interface Registration {
  operation: Operation;
  source: string;
}

export function registrationOf({ channels }: Feed, { catalog }: Caller): Registration | undefined {
  const channel = channels.find(({ registration }) => registration) ?? channels[0];
  const { registration, webhook } = channel;
  const operation = catalog.operation(registration?.operation ?? webhook?.operation);
  const source = registration ? `body#${registration.url}` : callbackSource(channel);
  return operation && source !== undefined ? { operation, source } : undefined;
}

/** Subscribes a URL to a feed. The subscription is a record of the run's own, unless the server is disposable. */
export async function register(caller: Caller, feed: Feed, registration: Registration, url: string): Promise<void> {
  const { catalog, session } = caller;
  const { operation } = registration;
  const collection = catalog.contract.collections.find(({ operations }) => operations.create === operation.name);
  const isRemovable = collection !== undefined && canOwn(collection, catalog);
  if (!isRemovable && !session.setup.disposable)
    throw new NotApplicable(`what ${label(operation)} registers cannot be removed, so it needs --disposable`);
  const place = await new Places(caller, true).for(operation);
  const edit = (input: AnyInput): AnyInput =>
    withUrl(forEveryEvent(caller, feed, registration, input), registration, url);
  if (isRemovable) {
    await createWith(caller, collection, place, edit);
    return;
  }
  const { status } = await caller.call(operation, edit(inputAt(caller, operation, place)), {
    touches: [],
  });
  if (!isSuccess(status)) throw new NotApplicable(`${label(operation)} answered ${status} to the receiver's URL`);
}

export async function createWith(
  caller: Caller,
  collection: Collection,
  parent: Place,
  edit: (input: AnyInput) => AnyInput,
): Promise<OwnRecord> {
  const draft = await draftOf(caller, collection, parent);
  const input = edit(draft.input);
  const { reply, record } = await sendCreate(caller, draft, input, (touches) =>
    caller.call(draft.operation, input, { touches }),
  );
  if (isSuccess(reply.status) && record.address !== undefined) return record;
  throw new NotApplicable(
    `${label(draft.operation)} answered ${reply.status} to the receiver's URL, and gave no record`,
  );
}

export function withUrl(input: AnyInput, { source }: Registration, url: string): AnyInput {
  const [, part, name = ""] = /^(\w+)[#.](.*)$/s.exec(source) ?? [];
  if (part === "body") return { ...input, body: wrap(url, pointerKeys(name), input.body) };
  return part === "query"
    ? { ...input, query: { ...input.query, [name]: url } }
    : { ...input, headers: { ...input.headers, [name]: url } };
}

/** A made-up subscription may be switched off, or select only some events. */
function forEveryEvent(caller: Caller, feed: Feed, { operation, source }: Registration, input: AnyInput): AnyInput {
  const { catalog, session } = caller;
  const keys = source.startsWith("body#") ? pointerKeys(source.slice("body#".length)).slice(0, -1) : [];
  const given = unwrap(input.body, keys);
  if (!isObject(given)) return input;
  const { properties = {}, required = [] } = catalog.fieldsSchema(operation, keys);
  const names = feed.channels.flatMap(({ messages }) => messages.map(({ event }) => event));
  const fields: JsonObject = { ...given };
  for (const [name, schema] of Object.entries(properties)) {
    const { items } = catalog.reader.flat(schema);
    if (/^(is_?)?(active|enabled)$/i.test(name) && catalog.reader.accepts(schema, true)) fields[name] = true;
    else if (/secret/i.test(name) && session.setup.receiver?.secret !== undefined)
      fields[name] = session.setup.receiver.secret;
    else if (!/event|topic|types?$/i.test(name)) continue;
    else if (items !== undefined && (catalog.reader.flat(items).enum ?? required.includes(name)))
      fields[name] = catalog.reader.flat(items).enum ?? names;
    else if (!required.includes(name)) Reflect.deleteProperty(fields, name);
    else if (/event|topic/i.test(name) && names.length > 1)
      throw new NotApplicable(`${label(operation)} subscribes to one ${name} at a time`);
  }
  return { ...input, body: wrap(fields, keys, input.body) };
}
