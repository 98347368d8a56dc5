import { isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import type { ApiName } from "../../../runtime/contract/contract.js";
import { jsonTypeOf } from "../../../runtime/contract/schema.js";
import type { Rule } from "../../results/report.js";
import type { Reply } from "../../wire/connection.js";
import { idOf, type Model, type Route, type View } from "./model.js";
import { rules } from "./rules.js";
import { leadsTo, type Query } from "./uris.js";

export interface Exchange {
  api: ApiName;
  /** The method that the request runs as, and the one that it was sent with. */
  methods: [string, string];
  path: string;
  query: Query;
  reply: Reply;
  body: JsonObject;
}

/** What every response must do. A server that does not is told so once, under `contract/` and the key. */
export const habits = {
  meta: rules.meta,
  "meta-only": rules.metaOnly,
  error: rules.error,
  shape: rules.shape,
  types: rules.types,
  links: rules.links,
  "write-only": rules.writeOnly,
} satisfies Record<string, Rule>;

type Flaws = Generator<[keyof typeof habits, string], void, void>;

export function* flawsOf(model: Model, exchange: Exchange): Flaws {
  const { api, methods, path, reply, body } = exchange;
  yield* metaFlaws(exchange);
  if (reply.status >= 400 || methods[0] === "DELETE") {
    const extra = ["data", "links", "collections"].find((key) => key in body);
    if (extra) yield ["meta-only", `it has ${extra}: ${preview(body[extra])}`];
    return;
  }
  const route = model.route(api, methods[0], path);
  const view = route && model.viewOf(route);
  if (route && view && reply.status === 200) yield* contentFlaws(model, route, view, exchange);
}

function* metaFlaws({ api, methods, path, reply, body: { meta } }: Exchange): Flaws {
  if (!isObject(meta)) return yield ["meta", `the body is ${preview(reply.text)}`];
  const type = reply.headers["content-type"] ?? "";
  if (!/^application\/json\b/i.test(type)) yield ["meta", `the Content-Type is ${preview(type)}`];
  if (meta.responseCode !== reply.status) yield ["meta", `meta.responseCode is ${preview(meta.responseCode)}`];
  const { method, uri } = isObject(meta.request) ? meta.request : ({} as JsonObject);
  if (!methods.some((each) => each === method)) yield ["meta", `meta.request.method is ${preview(method)}`];
  // Normalising may undo an id's encoding.
  if (!/^https?:\/\//i.test(String(uri)) || !(path.includes("%") || leadsTo(uri, api, path)))
    yield ["meta", `meta.request.uri is ${preview(uri)}`];
  const { error } = meta;
  const isWhole =
    isObject(error) &&
    Number.isInteger(error.code) &&
    typeof error.status === "string" &&
    typeof error.description === "string";
  if (reply.status >= 400 ? !isWhole : error !== undefined) yield ["error", `meta.error is ${preview(error)}`];
}

function* contentFlaws(model: Model, route: Route, view: View, { api, path, query, body }: Exchange): Flaws {
  const hasShape = (part: unknown): boolean =>
    view.isList ? Array.isArray(part) && part.every(isObject) : isObject(part);
  // An object with no attributes has nothing to put there.
  const { data = view.fields.size === 0 && !view.isList ? {} : undefined } = body;
  if (!hasShape(data)) return yield ["shape", `data is ${preview(data)}`];
  const objects = [data].flat() as JsonObject[];
  for (const key of ["links", "collections"].filter((each) => each in body)) {
    if (!hasShape(body[key]) || [body[key]].flat().length !== objects.length)
      return yield ["shape", `there are ${objects.length} objects, and ${key} is ${preview(body[key])}`];
  }
  const kind = model.kindAt(route);
  for (const [index, object] of objects.entries()) {
    yield* attributeFlaws(view, object, query);
    if (query.select !== undefined || (view.isList && !kind)) continue;
    const self = kind ? `${path}/${idOf(kind, object)}` : path.replace(/\/$/, "");
    const links = ([body.links].flat()[index] ?? {}) as JsonObject;
    for (const name of view.linkNames) {
      const child = name.replace(/Uri$/, "");
      const target = name === "uri" ? self : `${self}/${child}`;
      const leadsThere = model.route(api, "GET", target) ?? model.route(api, "PUT", target);
      if (!leadsThere || (leadsThere.operation.deprecated && !(name in links))) continue;
      if (!leadsTo(links[name], api, target))
        yield ["links", `${name} is ${preview(links[name])}, for ${target || "/"}`];
      if (name !== "uri" && child in object && !view.fields.has(child)) yield ["links", `${child} is inlined`];
    }
  }
}

/** Further attributes, enum values and wider ranges are left alone: a later release may have them. */
function* attributeFlaws({ fields }: View, object: JsonObject, query: Query): Flaws {
  for (const [name, field] of fields) {
    const value = object[name];
    if (value === undefined) {
      // A part of an id that is empty may be left out.
      const mayLack = query.select !== undefined || field["x-readOptional"] === true || !field.minLength;
      if (field["x-identifying"] && !mayLack) yield ["types", `${name} is missing`];
    } else if (field["x-writeOnly"] && !(field["x-opaque"] && query.opaquePassword !== undefined)) {
      yield ["write-only", `it has ${name}`];
    } else if (field.type !== undefined) {
      const types = [jsonTypeOf(value), typeof value === "number" && "number", Number.isInteger(value) && "integer"];
      if (![field.type].flat().some((type) => types.includes(type))) yield ["types", `${name} is ${preview(value)}`];
    }
  }
}
