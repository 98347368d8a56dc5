import { getOwn, type JsonObject, setOwn } from "../../runtime/base/json.js";
import type { Cursor } from "./cursor.js";
import type { DocumentSet } from "./document-set.js";
import { methods } from "./openapi-shapes.js";

/** The paths of all documents, each under its document's prefix. */
export function mergePaths(parts: Cursor[], prefixes: string[], documents: DocumentSet): JsonObject {
  const items = new Map<string, Cursor>();
  for (const [index, part] of parts.entries()) {
    for (const [path, item] of part.get("paths").entries()) {
      if (!path.startsWith("/")) documents.warn(item, "a path does not start with a slash, and is read as if it did.");
      addItem(items, (prefixes[index] ?? "") + path.replace(/^(?!\/)/, "/"), item, documents);
    }
  }
  return valuesOf(items);
}

export function mergeWebhooks(root: Cursor, parts: Cursor[], documents: DocumentSet): void {
  const holders = parts.map((part) => part.get("webhooks")).filter(({ exists }) => exists);
  const items = new Map<string, Cursor>();
  for (const [name, item] of holders.flatMap((holder) => holder.entries())) addItem(items, name, item, documents);
  if (holders[0]) root.object().webhooks = holders[0].standIn(valuesOf(items));
}

/** Of two items with one key, the second adds the methods that the first lacks. */
function addItem(items: Map<string, Cursor>, key: string, item: Cursor, documents: DocumentSet): void {
  const earlier = items.get(key);
  if (!earlier) return void items.set(key, item);
  const added = item.entries().filter(([method]) => methods.includes(method));
  for (const each of [earlier, item]) {
    const shared = each.get("parameters").items();
    for (const operation of operationsOf(each))
      operation.object().parameters = [...shared, ...operation.get("parameters").items()].map(({ value }) => value);
    delete each.object().parameters;
  }
  for (const [method, operation] of added) {
    if (!earlier.get(method).exists) earlier.object()[method] = operation.value;
    else documents.warn(operation, `"${method} ${key}" is declared earlier too, so this one is left out.`);
  }
}

/** Brings a later document's schemes into the first, and states its requirements on each of its operations. */
export function mergeSecurity(root: Cursor, part: Cursor): void {
  const components = (root.object().components ??= {}) as JsonObject;
  const schemes = (components.securitySchemes ??= {}) as JsonObject;
  const renamed = new Map<string, string>();
  for (const [given, scheme] of part.at(["components", "securitySchemes"]).entries()) {
    const fits = (name: string): boolean => {
      const taken = getOwn(schemes, name) as JsonObject | undefined;
      return !taken || ["type", "scheme", "in", "name"].every((key) => taken[key] === scheme.get(key).value);
    };
    let name = given;
    for (let number = 2; !fits(name); number++) name = `${given}${number}`;
    if (!Object.hasOwn(schemes, name)) setOwn(schemes, name, scheme.value);
    renamed.set(given, name);
  }
  const usual = part.get("security");
  for (const operation of part
    .get("paths")
    .entries()
    .flatMap(([, item]) => operationsOf(item))) {
    const security = operation.get("security").exists ? operation.get("security") : usual;
    operation.object().security = security
      .items()
      .map((each) => Object.fromEntries(each.entries().map(([name, { value }]) => [renamed.get(name) ?? name, value])));
  }
}

function operationsOf(item: Cursor): Cursor[] {
  const others = item.get("additionalOperations").entries();
  return [...methods.map((method) => item.get(method)), ...others.map(([, each]) => each)].filter(
    ({ exists }) => exists,
  );
}

function valuesOf(items: Map<string, Cursor>): JsonObject {
  return Object.fromEntries([...items].map(([key, { value }]) => [key, value]));
}
