import { valueAt } from "../common/contract/field-path.js";
import { rolesIn, withoutSuffix } from "../common/contract/roles.js";
import { asParameter, flawIn, sampleInput } from "../common/sample/sample-input.js";
import { SchemaReader } from "../common/sample/schema-reader.js";
import { isObject, messageOf, unwrap } from "../runtime/base/json.js";
import type { AnyInput } from "../runtime/client/client-types.js";
import { digestBody } from "../runtime/client/digest/digest-operation.js";
import { Transport } from "../runtime/client/transport.js";
import { encodeBody } from "../runtime/wire/encode-body.js";
import type { Collection, Contract, Operation } from "../runtime/contract/contract.js";
import { declaredResponse, isStreamOnly, successOf } from "../runtime/contract/media.js";
import { decodeOnce, parameterNames, segmentsOf, shapeOf } from "../runtime/contract/path-template.js";
import { parseJsonOrKeep } from "../runtime/wire/coerce.js";
import { textOf } from "../runtime/wire/encode-parameter.js";

export interface Answer {
  operation: Operation;
  /**
   * `invalid`: no request was found that the schemas allow. `unsendable`: the client or `fetch` would not send it.
   * `errorsOnly`: the operation declares no success, and gave its first error.
   */
  outcome: "success" | "refused" | "invalid" | "unsendable" | "errorsOnly";
  /** 0 where no answer came. */
  status: number;
  /** Why it was no success. */
  reason: string;
  /** The same, unless a server with state may rightly answer so. */
  problem: string | undefined;
  headers: Headers;
}

/** Prism insists that these are present, whatever they hold. */
function credentialsFor({ securitySchemes }: Contract): Record<string, string> {
  const schemes = Object.values(securitySchemes).filter(({ name = "" }) => /^[\w.-]+$/.test(name));
  const keys = schemes.flatMap(({ in: place, name = "" }) =>
    place === "header" ? [[name, "key"]] : place === "cookie" ? [["cookie", `${name}=key`]] : [],
  );
  return Object.fromEntries(keys) as Record<string, string>;
}

/** Sends each operation a valid request: creates first, so that reads find a record, and deletes last. */
export async function sweep(contract: Contract, baseUrl: string): Promise<Answer[]> {
  const client = new SweepClient(contract, baseUrl);
  const roles = rolesIn(contract.collections);
  const rank = ({ name, method, path, createsIfMissing }: Operation): number => {
    const depth = segmentsOf(path).length;
    const role = roles.get(name)?.role;
    if (method === "DELETE" || role === "remove") return 2000 - depth;
    return role?.startsWith("create") || createsIfMissing ? depth : 1000 + depth;
  };
  const answers: Answer[] = [];
  for (const operation of contract.operations.toSorted((a, b) => rank(a) - rank(b)))
    answers.push(await client.call(operation));
  return answers;
}

/** A client that uses the ids of the records that it has created. */
class SweepClient {
  readonly #reader: SchemaReader;
  readonly #transport: Transport;
  readonly #roles: ReturnType<typeof rolesIn>;
  /** By the shape of the path up to and including the parameter. */
  readonly #ids = new Map<string, unknown>();

  constructor(
    private readonly contract: Contract,
    baseUrl: string,
  ) {
    this.#reader = new SchemaReader(contract.schemas, "request");
    this.#roles = rolesIn(contract.collections);
    this.#transport = new Transport(
      "",
      { baseUrl, headers: credentialsFor(contract), fetch: (url, init) => fetch(url, { ...init, redirect: "manual" }) },
      encodeBody,
    );
  }

  async call(operation: Operation): Promise<Answer> {
    const answer = (outcome: Answer["outcome"], reason: string, response?: Response): Answer => {
      const { status = 0, headers = new Headers() } = response ?? {};
      const isFair =
        outcome === "errorsOnly" || ([404, 409].includes(status) && declaredResponse(operation, status) !== undefined);
      const problem = `${operation.method} ${operation.path}: ${status} ${reason}`;
      return {
        operation,
        outcome,
        status,
        headers,
        reason,
        problem: outcome === "success" || isFair ? undefined : problem,
      };
    };
    const input = this.#inputFor(operation);
    let response: Response;
    let text = "";
    try {
      response = await this.#transport.send(
        this.#transport.prepare({ ...operation, body: digestBody(operation, this.contract.schemas) }, input),
      );
      if (isStreamOnly(operation) && response.ok) await response.body?.cancel();
      else text = await response.text();
    } catch (error) {
      // What goes wrong on the wire is the server's doing.
      const { cause } = error as { cause?: { code?: string } };
      const wasSent = cause !== undefined && !/^UND_ERR_(INVALID_ARG|NOT_SUPPORTED)$/.test(cause.code ?? "");
      return answer(wasSent ? "refused" : "unsendable", messageOf(cause ?? error));
    }
    // The mock checks each response against the contract, and sends a 500 in place of an invalid one.
    if (response.ok || response.status === successOf(operation).status) {
      if (response.status >= 400) return answer("errorsOnly", "it declares no success", response);
      await this.#remember(operation, input, response, text);
      return answer("success", "", response);
    }
    const flaw = flawIn(input, operation, this.#reader);
    return answer(flaw === undefined ? "refused" : "invalid", flaw ?? reasonIn(text), response);
  }

  #inputFor(operation: Operation): AnyInput {
    const input = sampleInput(operation, this.#reader, "examples", operation.name);
    for (const { name, schema } of operation.parameters.filter((each) => each.in === "path")) {
      const known = this.#ids.get(shapeUpTo(operation.path, name));
      const fitting = known === undefined ? undefined : asParameter(known, schema, this.#reader);
      if (fitting !== undefined) input.path = { ...input.path, [name]: fitting };
    }
    this.#nameRecord(operation, input);
    const scheme = this.contract.securitySchemes[Object.keys(operation.security[0] ?? {})[0] ?? ""]?.scheme;
    const authorization = scheme?.toLowerCase() === "basic" ? "Basic YTpi" : "Bearer token";
    const hasOwn = Object.keys(input.headers ?? {}).some((name) => name.toLowerCase() === "authorization");
    return hasOwn ? input : { ...input, headers: { authorization, ...input.headers } };
  }

  /** Where the path has no id, the query or the body has it. */
  #nameRecord({ name, inputs = {}, parameters }: Operation, input: AnyInput): void {
    const { role, collection } = this.#roles.get(name) ?? {};
    const id = collection && this.#ids.get(shapeOf(collection.itemPath));
    if (!collection || role === "create" || id === undefined) return;
    const { field, shownAt = field } = collection.id;
    const key = Object.keys(inputs).find((each) => inputs[each]?.includes(shownAt)) ?? field;
    const fields = unwrap(input.body, collection.envelopes[name]?.request ?? []);
    const inQuery = parameters.find((each) => each.in === "query" && each.name === key);
    if (inQuery) input.query = { ...input.query, [key]: asParameter(id, inQuery.schema, this.#reader) };
    else if (collection.isAdded && isObject(fields) && key in fields)
      fields[key] = typeof fields[key] === "number" ? Number(id) : textOf(id);
  }

  async #remember(operation: Operation, input: AnyInput, response: Response, text: string): Promise<void> {
    const { role, collection } = this.#roles.get(operation.name) ?? {};
    if (!collection || !(role?.startsWith("create") || operation.createsIfMissing)) return;
    for (const [name, value] of Object.entries(input.path ?? {})) this.#ids.set(shapeUpTo(operation.path, name), value);
    if (parameterNames(operation.path).length > parameterNames(collection.path).length) return;
    const { response: keys, request = [] } = collection.envelopes[operation.name] ?? {};
    const idIn = (record: unknown): unknown =>
      isObject(record) ? valueAt(record, collection.id.shownAt ?? collection.id.field) : undefined;
    const located =
      withoutSuffix(response.headers.get("location") ?? "")
        .split("/")
        .map(decodeOnce)
        .at(-1) || undefined;
    const id =
      located ??
      (keys && idIn(unwrap(parseJsonOrKeep(text), keys))) ??
      idIn(unwrap(input.body, request)) ??
      idIn(await this.#lastListed(collection));
    if (id === undefined) return;
    this.#ids.set(shapeOf(collection.itemPath), id);
    for (const { includes, itemPath } of this.contract.collections)
      if (includes?.some(({ path }) => path === collection.path) && !this.#ids.has(shapeOf(itemPath)))
        this.#ids.set(shapeOf(itemPath), id);
  }

  /** For a create whose answer does not tell the id. */
  async #lastListed({ operations, envelopes }: Collection): Promise<unknown> {
    const list = this.contract.operations.find(({ name }) => name === operations.list);
    if (!list) return undefined;
    const send = async (): Promise<string> =>
      (await this.#transport.send(this.#transport.prepare(list, this.#inputFor(list)))).text();
    const records = unwrap(parseJsonOrKeep(await send().catch(() => "")), envelopes[list.name]?.response ?? []);
    return Array.isArray(records) ? records.at(-1) : undefined;
  }
}

function shapeUpTo(path: string, name: string): string {
  return shapeOf(path.slice(0, path.indexOf(`{${name}}`) + name.length + 2));
}

/** A contract's own error body may have the reason in any field. */
function reasonIn(text: string): string {
  const texts = [...text.matchAll(/"(?:[^"\\]|\\.)*"/g)].map(([each]) => String(parseJsonOrKeep(each)));
  return (texts.sort((a, b) => b.split(" ").length - a.split(" ").length)[0] ?? text).slice(0, 300);
}
