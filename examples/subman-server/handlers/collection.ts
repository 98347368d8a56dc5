import type { components } from "livespec/subman";
import { originOf, requestedAddress } from "../core/address.js";
import type { Core } from "../core/core.js";
import type { Fields } from "../core/store.js";
import type { Write } from "../core/writes.js";

export type Schemas = components["schemas"];

/** The part of a handler's input that all collections have in common. */
interface Input {
  request: { url: string; protocol: string; host: string; headers: { authorization?: string } };
  query: { timestamps?: boolean; prune?: boolean; copy_uri?: string; copy_recursive?: boolean };
  headers: { "x-permissions"?: boolean; "Last-Event-ID"?: string };
  body?: Fields;
}

type EventOf<Record> =
  | { event: "ready"; data: Schemas["Ready"] }
  | {
      event: "entry";
      id: string;
      data: { entryUUID: string; syncOp: "present" | "add" | "modify"; body: Record & { _url: string } };
    }
  | { event: "entry"; id: string; data: Schemas["DeleteEntry"] };

/**
 * The seven handlers of a collection whose records have the type `R`. The store holds plain fields;
 * the generated server checks each of them against `R`'s schema on its way in and out.
 */
export class CollectionHandlers<R> {
  constructor(private readonly core: Core) {}

  list = ({ request, query }: Input): { status: 200; body: R[] } => {
    const selects = this.core.filters.selectionFor(requestedAddress(request), request.url);
    const entries = this.core.store.all().filter(selects);
    return { status: 200, body: entries.map((entry) => this.core.view(entry, query.timestamps) as R) };
  };

  create = (input: Input): { status: 201; body: R; headers: { Location: string } } => {
    const { fields, address } = this.core.writes.create(writeOf(input));
    return { status: 201, body: fields as R, headers: { Location: originOf(input.request) + address.path } };
  };

  read = ({
    request,
    query,
    headers,
  }: Input): { status: 200; body: R } | { status: 200; variant: "x-permissions"; body: Schemas["Permissions"] } => {
    const entry = this.core.store.get(requestedAddress(request));
    if (!headers["x-permissions"]) return { status: 200, body: this.core.view(entry, query.timestamps) as R };
    const body = this.core.access.permissionsBelow(entry.address.path, request.headers.authorization);
    return { status: 200, variant: "x-permissions", body };
  };

  replace = (input: Input): { status: 200; body: R } => ({
    status: 200,
    body: this.core.writes.replace(writeOf(input)).fields as R,
  });

  update = (input: Input): { status: 200; body: R } => ({
    status: 200,
    body: this.core.writes.update(writeOf(input)).fields as R,
  });

  remove = ({ request, query }: Input): { status: 200; body: Record<string, never> } => {
    this.core.writes.remove(requestedAddress(request), query.prune ?? false);
    return { status: 200, body: {} };
  };

  stream = ({
    request,
    cookie,
    signal,
  }: Input & { cookie: string | undefined; signal: AbortSignal }): AsyncIterable<EventOf<R>> => {
    const selects = this.core.filters.selectionFor(requestedAddress(request), request.url);
    return this.core.streams.follow({ selects, origin: originOf(request), cookie, signal }) as AsyncIterable<
      EventOf<R>
    >;
  };
}

function writeOf({ request, query, body = {} }: Input): Write {
  const { copy_uri: copyUri, copy_recursive: copyRecursive } = query;
  return { address: requestedAddress(request), origin: originOf(request), body, copyUri, copyRecursive };
}
