import { getOwn, isObject, pointerKeys } from "../../runtime/base/json.js";
import type { Link, Operation } from "../../runtime/contract/contract.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";
import type { Cursor } from "../documents/cursor.js";
import type { Reading } from "./reading.js";

const fromBody = "$response.body#";

/** Adds each response's links, once all operations have names. A link that leads nowhere is left out. */
export function addLinks(read: Map<Operation, Cursor>, { openapi }: Reading): void {
  const operations = [...read.keys()];
  const linkOf = ({ value }: Cursor): Link | [] => {
    if (!isObject(value)) return [];
    const [, path, method] = pointerKeys(decodeOnce(String(value.operationRef).replace(/^[^#]*#?/, "")));
    const target = operations.find(
      (each) => each.operationId === value.operationId || (each.path === path && each.method === method?.toUpperCase()),
    );
    const parameters = Object.entries(isObject(value.parameters) ? value.parameters : {}).flatMap(
      ([name, given]): [string, string][] =>
        typeof given === "string" && given.startsWith(fromBody)
          ? [[name.replace(/^(path|query)\./, ""), given.slice(fromBody.length)]]
          : [],
    );
    return target ? { operation: target.name, parameters: Object.fromEntries(parameters) } : [];
  };
  for (const [operation, cursor] of read) {
    for (const [status, response] of cursor.get("responses").entries()) {
      const declared = openapi.deref(response).get("links");
      const links = isObject(declared.value)
        ? declared.entries().flatMap(([, link]) => linkOf(openapi.deref(link)))
        : [];
      const spec = getOwn(operation.responses, status);
      if (spec && links.length > 0) spec.links = links;
    }
  }
}
