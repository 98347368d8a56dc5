import { isObject, type JsonObject } from "../../../runtime/base/json.js";
import { fillTemplate, parameterNames, segmentsOf } from "../../../runtime/contract/path-template.js";
import type { AnyOperation, AnyResult, HandlerInput } from "../../../runtime/http/handler-types.js";
import { type HttpRequest, rootOf, requestLineOf, withoutQuery } from "../../../runtime/http/http-message.js";
import {
  type CollectionAddress,
  collectionAddress,
  type ItemAddress,
  itemAddress,
} from "../../state/resources/address.js";
import { encodeStrictly } from "../../state/resources/id-codec.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { Resource } from "../../state/resources/resource.js";
import type { Access } from "./access.js";
import type { Opaque } from "./opaque.js";
import type { Route } from "./route.js";

/** The ids in an object's URL, by the names of the attributes that hold them. */
export type Identity = Readonly<Record<string, string>>;

/** One request, with what every kind of handler needs of it. */
export class Call {
  readonly request: HttpRequest;
  readonly query: JsonObject;
  readonly body: JsonObject;
  readonly identity: Identity;

  constructor(
    readonly route: Route,
    input: HandlerInput<AnyOperation>,
    readonly store: RecordStore,
    readonly access: Access,
    /** Present when the request gives an `opaquePassword`. */
    readonly opaque: Opaque | undefined,
  ) {
    ({ request: this.request, query: this.query } = input);
    this.body = isObject(input.body) ? input.body : {};
    this.identity = Object.fromEntries(route.pathNames.map((name) => [name, String(input.path[name])]));
  }

  collection(resource: Resource): CollectionAddress {
    return collectionAddress(resource, Object.values(this.identity));
  }

  item(resource: Resource, identity = this.identity): ItemAddress {
    return itemAddress(resource, Object.values(identity));
  }

  /** That of one of the objects of the collection that is called. */
  identityOf(resource: Resource, record: Readonly<JsonObject>): Identity {
    const own = ownIdNames(resource).map((name) => [name, String(record[name])] as const);
    return { ...this.identity, ...Object.fromEntries(own) };
  }

  /** Under the base that the client used, which may be the public name of a private one. */
  uriOf(identity: Identity): string {
    const { path, pathNames, baseLength } = this.route;
    const base = segmentsOf(withoutQuery(this.request.originalUrl)).slice(0, baseLength);
    const own = Object.values(identity).slice(pathNames.length).map(encodeStrictly).join();
    const filled = fillTemplate(path, (name) => encodeStrictly(identity[name] ?? ""));
    return [rootOf(this.request), ...base].join("/") + filled + (own && `/${own}`);
  }

  /** The terms of `select` or `where`. */
  terms(name: string): string[] {
    return [this.query[name] ?? []].flat().map(String);
  }

  answer(parts: JsonObject = {}, meta: JsonObject = {}): AnyResult {
    return {
      status: 200,
      body: { ...parts, meta: { ...meta, request: requestLineOf(this.request), responseCode: 200 } },
    };
  }
}

export function ownIdNames({ collection: { itemPath } }: Resource): string[] {
  return parameterNames(segmentsOf(itemPath).at(-1) ?? "");
}
