import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { isObject, type JsonObject, mapValues } from "../../runtime/base/json.js";

const specFolder = join(import.meta.dirname, "../../specs/subman");
const linksPerCopy = 20;

/**
 * Writes a contract with `times` copies of SubMan's paths, schemas and channels, and with one chain of references that
 * grows with them. The folder gets `openapi.yaml`, `asyncapi.yaml`, `overlay.yaml` and `livespec.yaml`.
 */
export function writeLargeContract(folder: string, times: number): void {
  mkdirSync(folder, { recursive: true });
  for (const name of ["openapi.yaml", "asyncapi.yaml", "overlay.yaml"]) {
    const document = parse(readFileSync(join(specFolder, name), "utf8"), { merge: true }) as JsonObject;
    const copies = Array.from({ length: times - 1 }, (_, index) => copyOf(document, `X${index + 2}`));
    if (name === "openapi.yaml") copies.push(chainOf(times * linksPerCopy));
    const whole = copies.reduce(merge, document);
    writeFileSync(join(folder, name), stringify(whole, { aliasDuplicateObjects: false, lineWidth: 120 }));
  }
  writeFileSync(
    join(folder, "livespec.yaml"),
    "dialect: subman\nopenapi: openapi.yaml\nasyncapi: asyncapi.yaml\noverlay: overlay.yaml\nout: generated\n",
  );
}

/** The parts that can repeat, with a suffix on every name and on the first segment of every path. */
function copyOf({ paths, channels, operations, components, actions }: JsonObject, suffix: string): JsonObject {
  const text = JSON.stringify({ paths, channels, operations, components, actions })
    .replace(/#\/(components\/\w+|channels)\/[\w-]+|"operationId":"\w+/g, `$&${suffix}`)
    .replace(/["']\/(?=["'])|["']\/\w+/g, `$&${suffix}`);
  const copy = JSON.parse(text) as JsonObject;
  const renamed = (map: unknown): JsonObject =>
    Object.fromEntries(Object.entries(map as JsonObject).map(([name, value]) => [name + suffix, value]));
  if (copy.channels) Object.assign(copy, { channels: renamed(copy.channels), operations: renamed(copy.operations) });
  if (isObject(copy.components)) copy.components = mapValues(copy.components, renamed);
  return copy;
}

/** Each link refers to the next. The last has a write-only field, so each needs a second type for responses. */
function chainOf(length: number): JsonObject {
  const link = (index: number): JsonObject => ({ $ref: `#/components/schemas/Link${index}` });
  const schemas = Array.from({ length }, (_, index): [string, JsonObject] => [
    `Link${index}`,
    {
      type: "object",
      properties: { next: index + 1 < length ? link(index + 1) : { type: "string", writeOnly: true } },
    },
  ]);
  const responses = { 200: { description: "The first link", content: { "application/json": { schema: link(0) } } } };
  const errors = Object.fromEntries([400, 401, 403, 500].map((status) => [status, { description: "An error" }]));
  return {
    paths: { "/chain": { get: { operationId: "getChain", responses: { ...responses, ...errors } } } },
    components: { schemas: Object.fromEntries(schemas) },
  };
}

function merge(target: JsonObject, addition: JsonObject): JsonObject {
  for (const [key, value] of Object.entries(addition)) {
    const existing = target[key];
    if (Array.isArray(existing)) existing.push(...(value as unknown[]));
    else target[key] = isObject(existing) ? merge(existing, value as JsonObject) : value;
  }
  return target;
}
