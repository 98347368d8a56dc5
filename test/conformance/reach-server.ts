import { text as readText } from "node:stream/consumers";
import { contractOf, inPath, json, object, openapi, ref, text } from "../support/contracts.js";
import { serve } from "./servers.js";

export type Fields = Record<string, unknown>;
export interface Heard {
  line: string;
  body: Fields;
  query: URLSearchParams;
  /** The parts of the path that the route's parameters matched. */
  values: string[];
}
export type Answer = [status: number, body?: unknown];

/** One operation, both as the contract declares it and as the server does it. */
export interface Route {
  takes?: object;
  gives?: object;
  status?: number;
  links?: object;
  more?: object;
  does(heard: Heard): Answer;
}

export const listOf = (name: string) => ({ type: "array", items: ref(name) });
export const found = (record: unknown): Answer => (record === undefined ? [404] : [200, record]);

/** A server and its contract, from routes such as `GET /pets/{id}`. */
export async function startRoutes(routes: Record<string, Route>, schemas: object = {}) {
  const paths: Record<string, Fields> = {};
  for (const [route, { takes, gives, links, more, status }] of Object.entries(routes)) {
    const [method = "", path = ""] = route.split(" ");
    const success = status ?? (gives ? (method === "POST" ? 201 : 200) : 204);
    const none = { description: "" };
    paths[path] ??= { parameters: [...path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) => inPath(name)) };
    paths[path][method.toLowerCase()] = {
      requestBody: takes && { ...json(takes), required: true },
      responses: { [success]: { ...(gives ? json(gives) : none), links }, 403: none, 404: none, 422: none },
      ...more,
    };
  }
  const heard: Heard[] = [];
  const url = await serve((request, response) => {
    void readText(request).then((sent) => {
      const { pathname, searchParams } = new URL(request.url ?? "", "http://localhost");
      const line = `${request.method} ${pathname}`;
      const match = Object.keys(routes)
        .map((route) => ({ route, parts: new RegExp(`^${route.replace(/\{\w+\}/g, "([^/]+)")}$`).exec(line) }))
        .find(({ parts }) => parts);
      const values = match?.parts?.slice(1).map(decodeURIComponent) ?? [];
      const call = { line, body: JSON.parse(sent || "{}") as Fields, query: searchParams, values };
      heard.push(call);
      const [status, body] = routes[match?.route ?? ""]?.does(call) ?? [404];
      response.writeHead(status, body === undefined ? {} : { "content-type": "application/json" });
      response.end(JSON.stringify(body));
    });
  });
  const { contract } = await contractOf(openapi(paths, schemas));
  const creates = Object.entries(routes).some(([route, { gives }]) => route.startsWith("POST") && gives);
  return { url, contract, heard, only: creates ? ["responses", "crud/lifecycle"] : ["responses"] };
}

/** A collection with the four plain operations. `refuses` is a rule that its schema does not show. */
export function collectionAt(path: string, fields: object, required: string[], refuses?: (body: Fields) => boolean) {
  const rows = new Map<string, Fields>();
  const record = object({ id: text, ...fields });
  let count = 0;
  const routes: Record<string, Route> = {
    [`GET ${path}`]: { gives: { type: "array", items: record }, does: () => [200, [...rows.values()]] },
    [`POST ${path}`]: {
      takes: object(fields, required),
      gives: record,
      does({ body }) {
        if (refuses?.(body)) return [422];
        const id = `r${++count}`;
        return [201, rows.set(id, { ...body, id }).get(id)];
      },
    },
    [`GET ${path}/{id}`]: { gives: record, does: ({ values }) => found(rows.get(values.at(-1) ?? "")) },
    [`DELETE ${path}/{id}`]: { does: ({ values }) => [rows.delete(values.at(-1) ?? "") ? 204 : 404] },
  };
  return { rows, routes };
}
