import { isDeepStrictEqual } from "node:util";
import { parseExactJson, toJson } from "../../runtime/base/exact-json.js";
import { isObject, messageOf } from "../../runtime/base/json.js";
import { declaredResponse } from "../../runtime/contract/media.js";
import type { NamedSchemas } from "../../runtime/contract/schema.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import { encodeResult } from "../../runtime/http/encode-result.js";
import type { AnyHandler, AnyHandlerInput, AnyResult } from "../../runtime/http/handler-types.js";
import type { HttpResponse } from "../../runtime/http/http-message.js";
import type { Interceptor, Next } from "../../runtime/http/interceptor.js";
import { LazyList } from "../../runtime/http/lazy-list.js";
import { ContractViolation } from "../../runtime/validation/contract-violation.js";
import { isBytes } from "../../runtime/wire/encode-body.js";
import { HttpError, notImplemented } from "../../runtime/wire/http-error.js";
import type { Dialect } from "../dialects/dialect.js";
import type { AnyMockHandler } from "./handler-types.js";
import type { HandlerSet } from "./load-handlers.js";

export interface HandlerHost {
  /** The latest first. Each one's `next` leads to the one after it. */
  handlerSets: readonly HandlerSet[];
  context: Omit<Parameters<AnyMockHandler>[1], "next">;
  dialect: Dialect;
}

interface Surroundings {
  schemas: NamedSchemas;
  refuse: (error: HttpError, call: RoutedCall) => HttpResponse;
  report: (error: unknown) => void;
}

/** A fault of the mock's own, which is no handler's to answer for. */
const ownFaults = new WeakSet<object>();

/** Puts a team's handlers between a valid request and the dialect. */
export function runHandlers(host: HandlerHost, surroundings: Surroundings): Interceptor<RoutedCall> {
  return (call, next) => {
    const { name } = call.operation;
    return host.handlerSets.some((set) => set.has(name))
      ? new HandledCall(call, host, surroundings).run(next)
      : next(call);
  };
}

class HandledCall {
  /** What the dialect said last, as `next` gave it. A stream has said nothing yet. */
  #own: { result: AnyResult; refusal?: HttpResponse } | undefined;

  constructor(
    private readonly call: RoutedCall,
    private readonly host: HandlerHost,
    private readonly surroundings: Surroundings,
  ) {}

  async run(openStream: Next<RoutedCall>): Promise<HttpResponse> {
    const { call, surroundings } = this;
    const { name } = call.operation;
    const chain = this.host.handlerSets.flatMap((set) => set.get(name) ?? []);
    const result = await this.#answer(chain, call.input as AnyHandlerInput).catch((error: unknown) => {
      if (isObject(error) && ownFaults.has(error)) throw error;
      // The handlers' file may have another copy of the class.
      if (isHttpError(error)) throw new HttpError(error.status, error.message, error.headers);
      throw this.#failure(`threw: ${messageOf(error)}`, error);
    });
    if (call.stream && isDeepStrictEqual(result, this.#own?.result)) return openStream(call);
    call.stream?.stop();
    const refusal = this.#own?.refusal;
    if (refusal && isDeepStrictEqual(result, this.#own?.result)) return refusal;
    try {
      // The mock refuses with statuses that a contract leaves out, and a handler may reword those.
      if (refusal && result.status === refusal.status && !declaredResponse(call.operation, result.status))
        return { ...refusal, body: toJson(result.body) };
      return await encodeResult(result, call, surroundings.schemas, surroundings.report);
    } catch (error) {
      const problem = error instanceof ContractViolation ? error.message : messageOf(error);
      throw this.#failure(`broke the contract: ${problem}`);
    }
  }

  async #answer([handler, ...rest]: AnyMockHandler[], input: AnyHandlerInput): Promise<AnyResult> {
    if (!handler) return copyOf((this.#own = await this.#askDialect(input)).result);
    let passed: Promise<AnyResult> | undefined;
    const next = (changes: Partial<AnyHandlerInput> = {}): Promise<AnyResult> => {
      const content = input.content && "body" in changes ? { ...input.content, body: changes.body } : input.content;
      passed = this.#answer(rest, { ...input, ...changes, content });
      // A handler that does not wait for it, and then answers otherwise, must not end the process.
      passed.catch(() => undefined);
      return passed;
    };
    return (await handler(input, { ...this.host.context, next })) ?? passed ?? next();
  }

  async #askDialect(input: AnyHandlerInput): Promise<{ result: AnyResult; refusal?: HttpResponse }> {
    const { call } = this;
    if (call.stream) return { result: copyOf({ status: 200 }) };
    const handle = this.host.dialect.handlers[call.operation.name] as AnyHandler | undefined;
    try {
      if (!handle) throw notImplemented(call.operation.name);
      return { result: copyOf(await handle(input)) };
    } catch (error) {
      if (!(error instanceof HttpError)) {
        if (isObject(error)) ownFaults.add(error);
        throw error;
      }
      const refusal = this.surroundings.refuse(error, call);
      const { status, headers, body } = refusal;
      return {
        result: copyOf({ status, headers, body: typeof body === "string" ? parseExactJson(body) : body }),
        refusal,
      };
    }
  }

  #failure(what: string, cause?: unknown): HttpError {
    const message = `The handler ${this.call.operation.name} ${what}`;
    this.surroundings.report(cause === undefined ? new ContractViolation(message) : new Error(message, { cause }));
    return new HttpError(500, message);
  }
}

function isHttpError(error: unknown): error is HttpError {
  return error instanceof Error && error.name === "HttpError" && "status" in error && Number.isInteger(error.status);
}

/** The dialect's answers share their parts with the stored records. */
function copyOf(result: AnyResult): AnyResult {
  const body = result.body instanceof LazyList ? result.body.toValue() : result.body;
  const isJson = typeof body === "object" && !isBytes(body);
  return { ...result, headers: { ...result.headers }, body: isJson ? parseExactJson(toJson(body)) : body };
}
