import { schemaInside } from "../../../common/contract/envelope.js";
import { flawIn } from "../../../common/sample/sample-input.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import type { JsonObject } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import { digestBody } from "../../../runtime/client/digest/digest-operation.js";
import { Transport } from "../../../runtime/client/transport.js";
import { encodeBody } from "../../../runtime/wire/encode-body.js";
import type { Collection, Contract, Operation } from "../../../runtime/contract/contract.js";
import {
  concreteType,
  onlySwitchesProtocols,
  preferredSchema,
  preferredType,
  successOf,
} from "../../../runtime/contract/media.js";
import { endsInPointer } from "../../../runtime/contract/parameter-style.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { SchemaObject } from "../../../runtime/contract/schema.js";
import { switchPosition, withSwitch } from "../../../runtime/contract/stream-switch.js";
import { Router } from "../../../runtime/http/router.js";
import { CannotRun, type DeviationDetails, NotApplicable } from "../../results/verdicts.js";
import { safeMethods } from "../../runner/ledger.js";
import type { Session } from "../../runner/session.js";
import type { Reply, Request } from "../../wire/connection.js";
import { type Attempt, inputFor } from "./attempts.js";
import { collectionsOf } from "./homes.js";
import { withLoopbackHosts, withLoopbackUrls } from "./loopback.js";
import { judgeAnswer, judgeRefusal, judgeStatus } from "./judge-answer.js";
import type { OwnRecord } from "./own-record.js";

/** What every check of one contract shares. */
export class Catalog {
  readonly reader: SchemaReader;
  readonly responseReader: SchemaReader;
  readonly transport: Transport;
  readonly collections: Collection[];
  /** The form of each operation's request that the server has taken, by the operation's name. */
  readonly accepted = new Map<string, Attempt>();
  /** The end of each collection's lifecycle check, by its path, once that has begun. */
  readonly lifecycles = new Map<string, Promise<unknown>>();
  readonly #operations = new Map<string | undefined, Operation>();
  readonly #router = new Router<Operation>();
  readonly #collections = new Map<string, { made: OwnRecord[]; last: Promise<unknown> }>();

  constructor(readonly contract: Contract) {
    this.reader = new SchemaReader(contract.schemas, "request");
    this.responseReader = new SchemaReader(contract.schemas, "response");
    this.transport = new Transport("", { baseUrl: "" }, encodeBody);
    this.collections = collectionsOf(contract);
    for (const operation of contract.operations) {
      this.#operations.set(operation.name, operation);
      if (!operation.conditions)
        this.#router.add(operation.method, operation.path, operation, endsInPointer(operation));
    }
  }

  operation(name: string | undefined): Operation | undefined {
    return this.#operations.get(name);
  }

  /** Another operation that has as good a claim to a request's path: a literal one, or a template of the same shape. */
  rivalOf(operation: Operation, path: string): Operation | undefined {
    const { method } = operation;
    const found = this.#router.match(method, path.replace(/\?.*/s, ""))?.methods.get(method);
    return found === operation || operation.conditions ? undefined : found;
  }

  /** Whether it answers with JSON lines unasked. Nothing says that they ever end. */
  alwaysStreams({ name }: Operation): boolean {
    return this.contract.channels.some(
      ({ stream }) => stream?.operation === name && stream.lineTypes && !stream.askedBy,
    );
  }

  /** The keys that lead to the record in an operation's request body. */
  requestKeys({ name }: Operation): string[] {
    return this.collections.map(({ envelopes }) => envelopes[name]?.request).find(Boolean) ?? [];
  }

  /** The schema of what lies at `keys` in an operation's request body. */
  fieldsSchema({ body }: Operation, keys: string[]): SchemaObject {
    const schema = schemaInside(preferredSchema(body?.content), keys, this.reader.schemas) ?? true;
    return this.reader.flat(this.reader.branches(schema)[0] ?? schema);
  }

  /** Runs one piece of work at a time for a collection, and gives it the records that the run has made there. */
  inTurn<T>(collection: string, work: (made: OwnRecord[]) => Promise<T>): Promise<T> {
    const { made = [], last = Promise.resolve() } = this.#collections.get(collection) ?? {};
    const result = last.then(() => work(made));
    this.#collections.set(collection, { made, last: result.catch(() => undefined) });
    return result;
  }
}

/** Sends one check's requests, and holds every answer to the contract. */
export class Caller {
  #tokens = 0;

  constructor(
    readonly catalog: Catalog,
    readonly session: Session,
  ) {}

  /** Text for one record alone. The last letter keeps one token from being the start of another. */
  newToken(): string {
    return `${this.session.setup.prefix}n${this.#tokens++}x`;
  }

  /** A valid request, with the given path parameters. */
  input(operation: Operation, path: Record<string, unknown> = {}, attempt?: Attempt): AnyInput {
    const { reader, accepted } = this.catalog;
    const sampled = inputFor(operation, attempt ?? accepted.get(operation.name) ?? "examples", this.catalog);
    const input = withLoopbackUrls(withLoopbackHosts(sampled, operation, reader), operation, reader);
    return { ...input, path: { ...input.path, ...path } };
  }

  async request(operation: Operation, input: AnyInput, { isForStream = false } = {}): Promise<Request> {
    const { contract, transport } = this.catalog;
    const toggle = contract.channels.find(({ stream }) => stream?.operation === operation.name)?.stream?.askedBy;
    // An example may ask for a stream, which is not the answer that a plain check is about.
    const isWrong = toggle && (switchPosition(toggle, input) ?? false) !== isForStream;
    const sent = isWrong ? withSwitch(input, toggle, isForStream ? "on" : "off") : input;
    const { url, method, headers, body } = transport.prepare(
      { ...operation, body: digestBody(operation, contract.schemas) },
      withLoopbackUrls(sent, operation, this.catalog.reader),
    );
    const encoded = body === undefined ? undefined : new Response(body);
    const type = preferredType(successOf(operation).response?.content ?? {});
    const own = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value] as const);
    return {
      method,
      operation: operation.name,
      path: url,
      rawBody: encoded && Buffer.from(await encoded.arrayBuffer()),
      headers: {
        accept: type === undefined ? "*/*" : `${concreteType(type)}, */*;q=0.1`,
        ...(encoded && { "content-type": encoded.headers.get("content-type") ?? undefined }),
        ...Object.fromEntries(own),
      },
    };
  }

  /** `mayBeMissing` is for an id that was made up or deleted, to which 404 is a fair answer, declared or not. */
  async call(
    operation: Operation,
    input: AnyInput,
    { mayBeMissing = false, touches }: { mayBeMissing?: boolean; touches?: string[] } = {},
  ): Promise<Reply> {
    if (onlySwitchesProtocols(operation)) throw new NotApplicable(`${label(operation)} only switches protocols`);
    const request = { ...(await this.request(operation, input)), touches };
    const reply = await this.session.send(request);
    if (reply.status >= 400 && reply.status === successOf(operation).status) {
      this.note(judgeAnswer(this.catalog, operation, reply));
      throw new NotApplicable(`${label(operation)} declares no success, and answered ${reply.status}`);
    }
    requireAccess(request, reply);
    const flaw = reply.status >= 400 && reply.status < 500 ? flawIn(input, operation, this.catalog.reader) : undefined;
    if (flaw !== undefined) throw new NotApplicable(`no valid request was found for ${label(operation)}: ${flaw}`);
    const isExcused = mayBeMissing && [404, 410].includes(reply.status);
    const found = isExcused
      ? judgeRefusal(this.catalog, operation, reply)
      : [...judgeStatus(operation, reply), ...judgeAnswer(this.catalog, operation, reply)];
    if (found.length > 0 && reply.status < 500) this.requireSoleAddressee(operation, request);
    this.note(found);
    return reply;
  }

  /** Skips the check where the contract gives the request's path to another operation too, which may have answered. */
  requireSoleAddressee(operation: Operation, { path }: Request): void {
    const rival = this.catalog.rivalOf(operation, path);
    if (rival) throw new NotApplicable(`the request for ${label(operation)} is also one for ${label(rival)}`);
  }

  /** A read that only shows whose a record is. It is not judged, and is still sent after an interruption. */
  async peek(operation: Operation, path: JsonObject): Promise<Reply> {
    return this.session.setup.connection.send(await this.request(operation, this.input(operation, path)));
  }

  async send(request: Request): Promise<Reply> {
    const reply = await this.session.send(request);
    requireAccess(request, reply);
    return reply;
  }

  note(found: DeviationDetails[]): void {
    for (const details of found) this.session.note(details);
  }
}

export function requireAccess({ method, path }: Request, { status }: Reply): void {
  const reason = `${method} ${path} answered ${status}. Give credentials that allow it with -H`;
  if (status === 401) throw new CannotRun(reason);
  // Few users may do everything, and a server may have a feature switched off.
  if (status === 403) throw new NotApplicable(reason);
}

export function pathValues({ path }: Operation, { values }: { values: unknown[] }): JsonObject {
  return Object.fromEntries(
    parameterNames(path).flatMap((name, index) => (index < values.length ? [[name, values[index]]] : [])),
  );
}

export function isSafe({ method, isUnsafe }: Operation): boolean {
  return safeMethods.includes(method) && !isUnsafe;
}

export function label({ method, path }: Operation): string {
  return `${method} ${path}`;
}
