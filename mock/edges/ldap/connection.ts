import type { SecureContext } from "node:tls";
import { BerError, BerReader } from "../../../common/ber/ber-reader.js";
import type { RequestLogEntry } from "../../../runtime/http/server-options.js";
import { type Envelope, readEnvelope } from "../../state/ldap/codec/envelope.js";
import { LdapError, resultCodes } from "../../state/ldap/codec/ldap-error.js";
import { oids } from "../../state/ldap/codec/oids.js";
import { readRequest, requestTypeOf } from "../../state/ldap/codec/read-request.js";
import type { ExtendedRequest, Request, RequestType } from "../../state/ldap/codec/requests.js";
import { type Result, writeResponse, writeResult } from "../../state/ldap/codec/responses.js";
import { TooManyStreams } from "../../world/open-streams.js";
import { bind } from "./operations/bind.js";
import { compare } from "./operations/compare.js";
import { controlsFor } from "./operations/controls.js";
import { modifyPassword } from "./operations/modify-password.js";
import type { LdapService, Operation, Session } from "./operations/operation.js";
import { search } from "./operations/search.js";
import { write } from "./operations/write.js";
import type { Wire } from "./wire.js";

export interface ConnectionOptions {
  service: LdapService;
  tls: SecureContext | undefined;
  onRequest?: (entry: RequestLogEntry) => void;
  onError(error: unknown): void;
}

const maxOpenSearches = 1000;
const success: Result = { code: resultCodes.success };
const abandoned = new Error("abandoned");

/** Answers one client's requests in order. Only searches go on in the background, where they can be stopped. */
export class Connection {
  readonly #session: Session = { boundDn: "", isAdmin: false, pages: new Map() };
  readonly #searches = new Map<number, { controller: AbortController; done: Promise<void> }>();

  constructor(
    private readonly wire: Wire,
    private readonly options: ConnectionOptions,
  ) {
    wire.closed.addEventListener("abort", () => this.#abandonAll());
  }

  async serve(): Promise<void> {
    try {
      for (let message = await this.wire.read(); message; message = await this.wire.read()) {
        const envelope = readEnvelope(message);
        const type = requestTypeOf(envelope);
        if (type === "unbind") break;
        await this.#accept(type, envelope);
      }
      this.#abandonAll();
      this.wire.end();
    } catch (error) {
      if (!(error instanceof BerError)) this.options.onError(error);
      this.disconnect(resultCodes.protocolError, error instanceof BerError ? error.message : "the server failed");
    }
  }

  disconnect(code: number, message: string): void {
    this.#abandonAll();
    void this.wire.write((writer) =>
      writeResult(writer, 0, "extended", { code, message, oid: oids.noticeOfDisconnection }),
    );
    this.wire.end();
  }

  async #accept(type: RequestType, { id, body, controls }: Envelope): Promise<void> {
    const startedAt = performance.now();
    let request: Request | undefined;
    const finish = async (result: Result): Promise<void> => {
      const url = request && "dn" in request ? request.dn : "";
      this.options.onRequest?.({
        method: `LDAP ${type}`,
        url,
        status: result.code,
        reason: result.message,
        milliseconds: performance.now() - startedAt,
      });
      await this.wire.write((writer) => writeResult(writer, id, type, result));
    };
    const controller = new AbortController();
    const { signal } = controller;
    const operation: Operation = {
      service: this.options.service,
      session: this.#session,
      controls: [],
      signal,
      cut: () => {
        this.#abandonAll();
        this.wire.end();
      },
      end: (error) => controller.abort(error),
      evict: (error) => {
        if (this.wire.isClogged) this.disconnect(error.code, error.message);
        else controller.abort(error);
      },
      send: (response) => {
        signal.throwIfAborted();
        return this.wire.write((writer) => writeResponse(writer, id, response));
      },
    };
    try {
      request = readRequest(type, body);
      operation.controls = controlsFor(type, controls);
      if (request.type === "extended" && request.oid === oids.startTls) return await this.#startTls(finish);
      if (request.type !== "search") return await finish(await this.#perform(request, operation));

      if (this.#searches.has(id)) throw new BerError(`the message id ${id} is still in use`);
      if (this.#searches.size >= maxOpenSearches)
        throw new LdapError("busy", `a connection may have ${maxOpenSearches} searches open`);
      const done = search(request, operation)
        .catch((error: unknown) => (error === abandoned ? undefined : this.#resultOf(error)))
        .then((result) => {
          this.#searches.delete(id);
          if (result && signal.reason !== abandoned) void finish(result);
        });
      this.#searches.set(id, { controller, done });
      // A client that does not read its answers is not heard either.
      await this.wire.write(() => undefined);
    } catch (error) {
      if (error instanceof BerError) throw error;
      await finish(this.#resultOf(error));
    }
  }

  async #perform(request: Exclude<Request, { type: "search" }>, operation: Operation): Promise<Result> {
    switch (request.type) {
      case "compare":
        return compare(request, operation);
      case "extended":
        return this.#extended(request, operation);
      case "abandon":
        this.#searches.get(request.target)?.controller.abort(abandoned);
        break;
      case "bind":
        bind(request, operation);
        break;
      case "unbind":
        break;
      default:
        return write(request, operation);
    }
    return success;
  }

  async #extended({ oid, value }: ExtendedRequest, operation: Operation): Promise<Result> {
    if (oid === oids.modifyPassword) return modifyPassword(value, operation);
    if (oid === oids.whoAmI) return { ...success, value: this.#session.boundDn && `dn:${this.#session.boundDn}` };
    if (oid !== oids.cancel) throw new LdapError("protocolError", `the extended operation ${oid} is not supported`);
    const target = this.#searches.get(new BerReader(value ?? Buffer.alloc(0)).nested().integer());
    if (!target) throw new LdapError("noSuchOperation", "no search with that message id is open");
    target.controller.abort(new LdapError("canceled", ""));
    await target.done;
    return success;
  }

  async #startTls(finish: (result: Result) => Promise<void>): Promise<void> {
    const { tls } = this.options;
    if (!tls) throw new LdapError("protocolError", "StartTLS needs --tls-cert and --tls-key");
    if (this.wire.isEncrypted || this.#searches.size > 0)
      throw new LdapError("operationsError", "TLS is already on, or a search is open");
    const sent = finish({ ...success, oid: oids.startTls });
    this.wire.startTls(tls);
    await sent;
  }

  #resultOf(error: unknown): Result {
    if (error instanceof LdapError) return { code: error.code, message: error.message, matchedDn: error.matchedDn };
    if (error instanceof TooManyStreams) return { code: resultCodes.busy, message: error.message };
    this.options.onError(error);
    return { code: resultCodes.other, message: "the server failed" };
  }

  #abandonAll(): void {
    for (const { controller } of this.#searches.values()) controller.abort(abandoned);
  }
}
