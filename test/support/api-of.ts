import { inPath, json, openapi, text } from "./contracts.js";

/** Each operation is `METHOD path`, with the schemas of its body and its answer. All declare 404. */
export function apiOf(
  operations: Record<string, { body?: object; answer?: object; query?: string[]; more?: object }>,
  schemas = {},
) {
  const paths: any = {};
  for (const [request, { body, answer, query = [], more }] of Object.entries(operations)) {
    const [method, path] = request.split(" ");
    const parameters = [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => inPath(name)),
      ...query.map((name) => ({ name, in: "query", schema: text })),
    ];
    const responses = { 200: answer ? json(answer) : { description: "" }, 404: { description: "" } };
    (paths[path] ??= {})[method.toLowerCase()] = { parameters, requestBody: body && json(body), responses, ...more };
  }
  return openapi(paths, schemas);
}
