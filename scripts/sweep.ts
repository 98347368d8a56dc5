import { sampleInput } from "../common/sample/sample-input.js";
import { SchemaReader } from "../common/sample/schema-reader.js";
import { isObject, unwrap } from "../runtime/base/json.js";
import { Transport } from "../runtime/client/transport.js";
import type { Contract, Operation } from "../runtime/contract/contract.js";
import { declaredResponse, isStreamOnly, successOf } from "../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../runtime/contract/path-template.js";
import { parseJsonOrKeep } from "../runtime/wire/coerce.js";

export interface Answer {
  operation: Operation;
  status: number;
  /** Whether it is the operation's success, and not just a status that it declares. */
  isSuccess: boolean;
  problem: string | undefined;
  headers: Headers;
}

/** Prism insists that these are present, whatever they hold. */
function credentialsFor({ securitySchemes }: Contract): Record<string, string> {
  const schemes = Object.values(securitySchemes);
  const keys = schemes.flatMap(({ in: place, name = "" }) =>
    place === "header" ? [[name, "key"]] : place === "cookie" ? [["cookie", `${name}=key`]] : [],
  );
  return Object.fromEntries(keys) as Record<string, string>;
}

/** Sends each operation a valid request: creates first, so that reads find a record, and deletes last. */
export async function sweep(contract: Contract, baseUrl: string): Promise<Answer[]> {
  const reader = new SchemaReader(contract.schemas, "request");
  const transport = new Transport(
    { ...contract, basePath: "" },
    { baseUrl, headers: credentialsFor(contract), fetch: (url, init) => fetch(url, { ...init, redirect: "manual" }) },
  );
  const rank = ({ method, path }: Operation): number =>
    method === "DELETE" ? 1000 - path.split("/").length : path.split("/").length * 2 + (method === "POST" ? 0 : 1);
  /** By the shape of the path up to and including the parameter. */
  const ids = new Map<string, unknown>();
  const answers: Answer[] = [];

  for (const operation of contract.operations.toSorted((a, b) => rank(a) - rank(b))) {
    const input = sampleInput(operation, reader, "examples", operation.name);
    for (const name of parameterNames(operation.path)) {
      const known = ids.get(shapeOf(operation.path.slice(0, operation.path.indexOf(`{${name}}`) + name.length + 2)));
      if (known !== undefined) input.path = { ...input.path, [name]: known };
    }
    const scheme = contract.securitySchemes[Object.keys(operation.security[0] ?? {})[0] ?? ""]?.scheme;
    input.headers = {
      authorization: scheme?.toLowerCase() === "basic" ? "Basic YTpi" : "Bearer token",
      ...input.headers,
    };
    const response = await transport.send(transport.prepare(operation, input));
    const text =
      isStreamOnly(operation) && response.ok ? ((await response.body?.cancel()) ?? "") : await response.text();

    const collection = contract.collections.find(({ operations }) => operations.create === operation.name);
    if (collection && response.ok) {
      const { response: keys, request = [] } = collection.envelopes[operation.name] ?? {};
      const record = keys ? unwrap(parseJsonOrKeep(text), keys) : unwrap(input.body, request);
      const id = isObject(record) ? record[collection.id.field] : undefined;
      ids.set(shapeOf(collection.itemPath), id ?? response.headers.get("location")?.split("/").at(-1));
    }
    const { status, headers } = response;
    const isSuccess = response.ok || status === successOf(operation).status;
    // The mock checks each response against the contract, and sends a 500 in place of an invalid one.
    const isFine = isSuccess || ([404, 409].includes(status) && declaredResponse(operation, status) !== undefined);
    answers.push({
      operation,
      status,
      isSuccess,
      headers,
      problem: isFine ? undefined : `${operation.method} ${operation.path}: ${status} ${text.slice(0, 300)}`,
    });
  }
  return answers;
}
