import type { Operation } from "../../runtime/contract/contract.js";
import { fillTemplate, shapeOf } from "../../runtime/contract/path-template.js";
import type { Cursor } from "../documents/cursor.js";
import { methods } from "../documents/openapi-shapes.js";
import { memberName } from "./names.js";
import { readRequestBody } from "./read-bodies.js";
import { addLinks } from "./read-links.js";
import { readParameters } from "./read-parameters.js";
import { readPathKey } from "./read-path-key.js";
import { readResponses, takeVariant } from "./read-responses.js";
import type { Reading } from "./reading.js";
import { warnOfUnhonoured, warnOfUnknownKeys } from "./warn-of-unhonoured.js";

const pathItemKeys = [...methods, "additionalOperations", "summary", "description", "servers", "parameters"];
const operationKeys = ["operationId", "summary", "description", "tags", "externalDocs", "deprecated", "servers"].concat(
  ["parameters", "requestBody", "responses", "callbacks", "security"],
);

export function readOperations(reading: Reading): Operation[] {
  const operations = new Map<Operation, Cursor>();
  const routes = new Map<string, string>();
  const ids = new Set<string>();
  for (const [path, item] of reading.openapi.root.get("paths").entries()) {
    warnOfUnknownKeys(item, pathItemKeys, reading);
    const declared = [
      ...item.entries().filter(([key]) => methods.includes(key)),
      ...item.get("additionalOperations").entries(),
    ];
    for (const [method, cursor] of declared) {
      warnOfUnhonoured(method, item, cursor, reading);
      const operation = {
        ...nameOperation(method, path, cursor, ids, reading),
        ...readOperation(method, path, item, cursor, reading),
      };
      const route = JSON.stringify([method, shapeOf(operation.path), operation.conditions]);
      const twin = routes.get(route);
      const yields = twin !== undefined && !twin.includes("#") && path.includes("#") && !operation.conditions;
      if (twin !== undefined)
        reading.documents.warn(
          cursor,
          `${path} matches the same requests as ${twin}, ${yields ? "which" : "and"} is served instead.`,
        );
      if (!yields) routes.set(route, path);
      operations.set(operation, cursor);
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
  addLinks(operations, reading);
  return [...operations.keys()];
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
      "operationId",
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

export function readOperation(
  method: string,
  path: string,
  item: Cursor,
  cursor: Cursor,
  reading: Reading,
): Omit<Operation, "name" | "operationId"> {
  warnOfUnknownKeys(cursor, operationKeys, reading);
  const body = reading.openapi.deref(cursor.get("requestBody"));
  const security = cursor.get("security").exists ? cursor.get("security") : reading.openapi.root.get("security");
  const parameters = readParameters(path, item, cursor, reading);
  return {
    method: method.toUpperCase(),
    ...readPathKey(path, parameters),
    summary: cursor.get("summary").optionalText(),
    deprecated: cursor.get("deprecated").flag() || undefined,
    parameters,
    body: body.exists ? readRequestBody(body, reading) : undefined,
    variant: takeVariant(reading.openapi.deref(cursor.at(["responses", "200"])), reading),
    responses: readResponses(cursor, reading),
    security: security
      .items()
      .map((each) =>
        Object.fromEntries(each.entries().map(([name, scopes]) => [name, scopes.items().map((scope) => scope.text())])),
      ),
  };
}
