import type { Operation, ResponseSpec } from "../../runtime/contract/contract.js";
import { fillTemplate, shapeOf } from "../../runtime/contract/path-template.js";
import { refTo, type SchemaObject } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import { memberName } from "./names.js";
import { readContent, readExamples, readParameter, readParameters } from "./read-parameters.js";
import type { Reading } from "./reading.js";
import { warnOfUnhonoured, warnOfUnknownKeys } from "./warn-of-unhonoured.js";

const methods = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
const pathItemKeys = [...methods, "additionalOperations", "summary", "description", "servers", "parameters"];
const operationKeys = ["operationId", "summary", "description", "tags", "externalDocs", "deprecated", "servers"].concat(
  ["parameters", "requestBody", "responses", "callbacks", "security"],
);
const variantKey = "x-livespec-when-header";

export function readOperations(reading: Reading): Operation[] {
  const operations: Operation[] = [];
  const routes = new Map<string, string>();
  const ids = new Set<string>();
  for (const [path, item] of reading.openapi.root.get("paths").entries()) {
    warnOfUnknownKeys(item, pathItemKeys, reading);
    const declared = [
      ...item.entries().filter(([key]) => methods.includes(key)),
      ...item.get("additionalOperations").entries(),
    ];
    for (const [method, cursor] of declared) {
      warnOfUnhonoured(method, path, item, cursor, reading);
      const twin = routes.get(`${method} ${shapeOf(path)}`);
      if (twin !== undefined)
        reading.documents.warn(cursor, `${path} matches the same requests as ${twin}, and is served instead.`);
      routes.set(`${method} ${shapeOf(path)}`, path);
      operations.push({
        ...nameOperation(method, path, cursor, ids, reading),
        ...readOperation(method, path, item, cursor, reading),
      });
    }
    // Each operation now lists all its own, so one that none of them kept must not reach the types this way.
    const kept = new Set(
      declared.flatMap(([, cursor]) =>
        cursor
          .get("parameters")
          .items()
          .map(({ value }) => value),
      ),
    );
    item.object().parameters = item
      .get("parameters")
      .items()
      .map(({ value }) => value)
      .filter((value) => kept.has(value));
  }
  const webhooks = reading.openapi.root.get("webhooks");
  if (webhooks.exists)
    reading.documents.warn(webhooks, "webhooks and callbacks get types, but nothing sends or serves them.");
  return operations;
}

function nameOperation(
  method: string,
  path: string,
  cursor: Cursor,
  ids: Set<string>,
  reading: Reading,
): Pick<Operation, "name" | "operationId"> {
  const given = cursor.get("operationId").optionalText();
  const name = reading.memberNames.claim(
    memberName(given ?? `${method} ${fillTemplate(path, (each) => ` by ${each} `)}`),
  );
  if (given !== undefined && ids.has(given)) {
    reading.documents.warn(
      cursor.get("operationId"),
      `the operationId "${given}" is used twice, so this one is called ${name}.`,
    );
  }
  let operationId = given ?? name;
  if (ids.has(operationId)) operationId = name;
  while (ids.has(operationId)) operationId += "_";
  ids.add(operationId);
  // The generated `operations` type needs a distinct key for each.
  cursor.object().operationId = operationId;
  return { name, operationId };
}

function readOperation(
  method: string,
  path: string,
  item: Cursor,
  cursor: Cursor,
  reading: Reading,
): Omit<Operation, "name" | "operationId"> {
  warnOfUnknownKeys(cursor, operationKeys, reading);
  const body = reading.openapi.deref(cursor.get("requestBody"));
  const security = cursor.get("security").exists ? cursor.get("security") : reading.openapi.root.get("security");
  if (body.exists) body.get("content").object();
  return {
    method: method.toUpperCase(),
    path,
    summary: cursor.get("summary").optionalText(),
    deprecated: cursor.get("deprecated").flag() || undefined,
    parameters: readParameters(path, item, cursor, reading),
    body: body.exists ? { required: body.get("required").flag() ?? false, content: readContent(body) } : undefined,
    variant: takeVariant(reading.openapi.deref(cursor.at(["responses", "200"])), reading),
    responses: readResponses(cursor, reading),
    security: security
      .items()
      .map((each) =>
        Object.fromEntries(each.entries().map(([name, scopes]) => [name, scopes.items().map((scope) => scope.text())])),
      ),
  };
}

function readResponses(operation: Cursor, reading: Reading): Record<string, ResponseSpec> {
  const declared = operation
    .get("responses")
    .entries()
    .filter(([key]) => !key.startsWith("x-"));
  if (declared.length === 0) {
    reading.documents.warn(
      operation,
      "an operation declares no response, so it may answer with any status and no body.",
    );
    operation.object().responses = { default: { description: "Any response" } };
    return { default: { content: {} } };
  }
  const normalised = declared.map(([key, cursor]): [string, Cursor] => {
    if (!/^([1-5](\d\d|XX)|default)$/i.test(key))
      cursor.failAtKey(`"${key}" is not a status, a range such as 2XX, or "default".`);
    return [key.length === 3 ? key.toUpperCase() : "default", cursor];
  });
  operation.object().responses = Object.fromEntries(normalised.map(([status, cursor]) => [status, cursor.object()]));
  return Object.fromEntries(
    normalised.map(([status, cursor]) => [status, readResponse(reading.openapi.deref(cursor), reading)]),
  );
}

function readResponse(response: Cursor, { openapi }: Reading): ResponseSpec {
  const headers = response
    .get("headers")
    .entries()
    .filter(([name]) => name.toLowerCase() !== "content-type")
    .map(([name, header]) => readParameter(name, "header", openapi.deref(header)));
  const byType = response
    .get("content")
    .entries()
    .map(([type, media]) => [type, readExamples(media)] as const);
  const examples = byType.filter(([, named]) => Object.keys(named).length > 0);
  return {
    content: readContent(response),
    headers: headers.length > 0 ? headers : undefined,
    examples: examples.length > 0 ? Object.fromEntries(examples) : undefined,
  };
}

const takenVariants = new WeakMap<object, Operation["variant"]>();

/** Moves a branch that only a request header selects out of the union, so that the usual body keeps its own type. */
function takeVariant(response: Cursor, { registry }: Reading): Operation["variant"] {
  const media = response.at(["content", "application/json"]);
  if (!media.exists) return undefined;
  const branches = media.at(["schema", "anyOf"]).items();
  const variant = branches.find((branch) => branch.get(variantKey).exists);
  if (!variant) return takenVariants.get(media.object());

  const others = branches.filter((branch) => branch !== variant).map(({ value }) => value);
  media.object().schema = others.length === 1 ? others[0] : { anyOf: others };
  const schema = variant.object() as SchemaObject;
  const taken = {
    header: variant.get(variantKey).text(),
    schema: schema.$ref === undefined ? refTo(registry.add("Variant", schema)) : { $ref: schema.$ref },
  };
  takenVariants.set(media.object(), taken);
  return taken;
}
