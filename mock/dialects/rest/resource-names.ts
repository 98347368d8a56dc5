import { getOwn } from "../../../runtime/base/json.js";
import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import { endsInPointer } from "../../../runtime/contract/parameter-style.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { AnyOperation, HandlerInput } from "../../../runtime/http/handler-types.js";
import { type HttpRequest, withoutQuery } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { Router } from "../../../runtime/http/router.js";
import { planOf } from "./operation-plan.js";
import type { Finder } from "./records/finder.js";
import type { Kind } from "./records/kind.js";
import { RecordCall } from "./records/record-call.js";

/** Clients send `shelves/1/books/2` for `{name}` as it is. With its slashes escaped, it is one parameter like any other. */
export const escapeNames = memoizeByObject(({ operations, basePath }: Contract): Interceptor<HttpRequest>[] => {
  const templates = operations
    .filter(({ takesName }) => takesName)
    .map(({ method, path }) => {
      const [before = "", after = ""] = (basePath + path).split(/\{\w+\}/);
      return { method, before, after };
    })
    .sort((a, b) => b.after.length - a.after.length);
  if (templates.length === 0) return [];
  const plain = new Router<true>();
  for (const each of operations) plain.add(each.method, basePath + each.path, true, endsInPointer(each));
  return [
    (request, next) => {
      const { method, url, mountPath } = request;
      const path = withoutQuery(url).slice(mountPath.length);
      if (plain.match(method, path)?.methods.has(method)) return next(request);
      const fitting = templates.flatMap(({ method: own, before, after }) => {
        const name = path.slice(before.length, path.length - after.length);
        const fits = own === method && before + name + after === path && !/:[a-z]+$/i.test(name);
        return fits ? { segments: name.split("/"), before, after } : [];
      });
      // A name is pairs of a collection and an id, so a book may be called `pages`.
      const found = fitting.find(({ segments }) => segments.length % 2 === 0) ?? fitting[0];
      const query = url.slice(mountPath.length + path.length);
      if (found) request.url = mountPath + found.before + found.segments.join("%2F") + found.after + query;
      return next(request);
    },
  ];
});

/** An operation as if it were on the path of one kind's records, and answered with one of those. */
const operationOn = memoizeByObject(({ collection }: Kind) =>
  memoizeByObject((operation: Operation): Operation => {
    const { status, response } = planOf(operation);
    const shown = getOwn(collection.envelopes, operation.name)?.response && {
      [status]: { ...response, content: { "application/json": collection.record }, examples: undefined },
    };
    const responses = { ...operation.responses, ...shown };
    return { ...operation, path: collection.itemPath, responses, inputs: undefined, outputs: undefined };
  }),
);

/** The call to the record that a request's resource name leads to, if some collection holds such records. */
export function callByName(
  operation: Operation,
  input: HandlerInput<AnyOperation>,
  finder: Finder,
): RecordCall | undefined {
  const name = String(input.path[parameterNames(operation.path)[0] ?? ""]);
  const [, parent, segment, id] = /^(?:(.+)\/)?([^/]+)\/([^/]+)$/.exec(name) ?? [];
  for (const kind of finder.kinds.all) {
    const { byName = {}, itemPath } = kind.collection;
    const other = kind.collection.segment === segment ? getOwn(byName, operation.name) : undefined;
    const [names, values] = [parameterNames(itemPath), parent === undefined ? [id] : [parent, id]];
    if (!other || names.length !== values.length) continue;
    const path = Object.fromEntries(names.map((each, index) => [each, values[index]]));
    return new RecordCall(kind, other.role, operationOn(kind)(operation), { ...input, path }, finder);
  }
  return undefined;
}
