import { apiNames, placeInApis } from "../../../common/dialects/semp/apis.js";
import type { JsonObject } from "../../../runtime/base/json.js";
import type { ApiName, Collection, Contract, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema } from "../../../runtime/contract/media.js";
import { segmentsOf, shapeOf } from "../../../runtime/contract/path-template.js";
import { fieldsOf, flatten, type SchemaObject } from "../../../runtime/contract/schema.js";
import { type Attribute, attributesOf } from "./attributes.js";
import { encode } from "./uris.js";

/** One type of object. */
export interface Kind extends Omit<Collection, "parent"> {
  parent?: Kind;
  idNames: string[];
  /** As the config API takes them. */
  attributes: Attribute[];
}

export interface Route {
  api: ApiName;
  method: string;
  /** Within its API. */
  path: string;
  segments: string[];
  operation: Operation;
}

/** What a route returns for each object. */
export interface View {
  isList: boolean;
  fields: Map<string, SchemaObject>;
  linkNames: string[];
}

export function idOf({ idNames }: Kind, object: JsonObject): string {
  return idNames.map((name) => encode(object[name] ?? "")).join(",");
}

/** The contract, by API and by type of object. */
export class Model {
  readonly apis: ApiName[];
  readonly routes: Route[];
  readonly kinds: Kind[] = [];
  /** The top-level type, of which each check that writes makes an object to work in. */
  readonly scope: Kind | undefined;
  readonly #views = new Map<Route, View | undefined>();

  constructor(readonly contract: Contract) {
    const { apis = {}, operations, collections, schemas } = contract;
    this.apis = apiNames.filter((name) => apis[name] !== undefined);
    this.routes = operations.map((operation) => {
      const { api, path } = placeInApis(operation.path, apis);
      return { api, path, operation, method: operation.method, segments: segmentsOf(path) };
    });
    for (const collection of collections.filter(({ singleton }) => singleton === undefined)) {
      const { id, path } = collection;
      const body = preferredSchema(this.route("config", "POST", path)?.operation.body?.content);
      this.kinds.push({
        ...collection,
        parent: this.kinds.find((each) => each.path === collection.parent),
        idNames: id.parts.length > 0 ? id.parts : [id.field],
        attributes: attributesOf(body, schemas),
      });
    }
    this.scope = this.kinds.find(({ accessScope }) => accessScope !== undefined);
  }

  /** Takes a path or a template. */
  route(api: ApiName, method: string, path: string): Route | undefined {
    const segments = segmentsOf(path);
    return this.routes.find(
      (route) =>
        route.api === api &&
        route.method === method &&
        route.segments.length === segments.length &&
        route.segments.every((segment, index) => segment.startsWith("{") || segment === segments[index]),
    );
  }

  /** The routes one step below an object: its collections, singletons and actions. */
  below(api: ApiName, itemPath: string): Route[] {
    const shape = shapeOf(itemPath).replace(/\/$/, "");
    return this.routes.filter(
      (route) => route.api === api && shapeOf(route.path).replace(/\/\w+$/, "/") === `${shape}/`,
    );
  }

  childrenOf(kind: Kind): Kind[] {
    return this.kinds.filter(({ parent }) => parent === kind);
  }

  /** The type whose collection a route lists or adds to. */
  kindAt({ path }: Route): Kind | undefined {
    const shape = shapeOf(path);
    return this.kinds.find((kind) => shapeOf(kind.path) === shape);
  }

  viewOf(route: Route): View | undefined {
    if (this.#views.has(route)) return this.#views.get(route);
    const { schemas } = this.contract;
    const parts = fieldsOf(preferredSchema(route.operation.responses[200]?.content), schemas);
    const fieldsIn = (part?: SchemaObject): View["fields"] => fieldsOf(flatten(part?.items ?? part, schemas), schemas);
    const data = parts.get("data");
    const linkNames = [...fieldsIn(parts.get("links")).keys()];
    const view = data && { isList: data.type === "array", fields: fieldsIn(data), linkNames };
    this.#views.set(route, view);
    return view;
  }

  takes(api: ApiName, path: string, parameter: string): boolean {
    return this.route(api, "GET", path)?.operation.parameters.some(({ name }) => name === parameter) ?? false;
  }
}
