import { pascalCase } from "../../../common/contract/words.js";
import { apiNames } from "../../../common/dialects/semp/apis.js";
import { filterKeys, isObject } from "../../../runtime/base/json.js";
import type { ApiName, Apis } from "../../../runtime/contract/contract.js";
import type { Cursor } from "../../documents/cursor.js";
import type { OpenApiDocument } from "../../documents/openapi-document.js";
import { basePathOf } from "../../documents/server-urls.js";

const methods = ["get", "put", "post", "patch", "delete"];

function apiOf(root: Cursor): ApiName {
  const base = basePathOf(root);
  const named = apiNames.find((name) => base.endsWith(`/${name}`) || base.endsWith(`/__private_${name}__`));
  if (named) return named;
  const used = new Set(Object.values(root.get("paths").object()).flatMap((item) => Object.keys(item ?? {})));
  if (used.has("post") || used.has("patch") || used.has("delete")) return "config";
  return used.has("put") ? "action" : "monitor";
}

/** Config comes first and keeps its names, in whatever order the user lists the documents. */
export function inApiOrder(roots: Cursor[]): Cursor[] {
  return roots.toSorted((a, b) => apiNames.indexOf(apiOf(a)) - apiNames.indexOf(apiOf(b)));
}

/** Changes the documents in place, before their operations are read. */
export function prepareOperations(roots: Cursor[]): void {
  const areSeveral = new Set(roots.map(apiOf)).size > 1;
  for (const root of roots) {
    const api = apiOf(root);
    for (const [, item] of root.get("paths").entries()) {
      for (const [method, { value: operation }] of item.entries()) {
        if (!methods.includes(method) || !isObject(operation)) continue;
        const { operationId, responses } = operation;
        // The three APIs use one name for their three ways of reading an object.
        if (areSeveral && api !== "config" && method === "get" && typeof operationId === "string")
          operation.operationId = operationId.startsWith(api) ? operationId : api + pascalCase(operationId);
        // `default` would cover 201 too, and a client could not narrow a result by `ok`.
        if (isObject(responses) && responses.default !== undefined) {
          const failures = { "4XX": responses.default, "5XX": responses.default };
          operation.responses = { ...failures, ...filterKeys(responses, (status) => status !== "default") };
        }
      }
    }
  }
}

export function apisOf(roots: Cursor[], { basePath }: OpenApiDocument): Apis {
  const apis: Apis = {};
  for (const root of roots) {
    const api = apiOf(root);
    const prefix = basePathOf(root).slice(basePath.length);
    if ((apis[api] ??= prefix) !== prefix)
      root.fail(`this is a second document of SEMP's ${api} API, with another base path. Give only one of them.`);
  }
  return apis;
}
