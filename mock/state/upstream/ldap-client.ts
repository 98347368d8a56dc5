import { connect, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { BerWriter } from "../../../common/ber/ber-writer.js";
import { MessageSplitter } from "../../../common/ber/message-splitter.js";
import { type Control, readEnvelope, writeEnvelope } from "../ldap/codec/envelope.js";
import { LdapError, resultCodes } from "../ldap/codec/ldap-error.js";
import type { SearchRequest } from "../ldap/codec/requests.js";
import { type EntryResponse, type IntermediateResponse, readResponse } from "../ldap/codec/responses.js";
import { type OutgoingRequest, writeRequest } from "../ldap/codec/write-request.js";

export interface SendOptions {
  controls?: Control[];
  onResponse?: (response: EntryResponse | IntermediateResponse) => void;
  /** For a search that is meant to stay open. */
  isEndless?: boolean;
}

interface Pending extends SendOptions {
  resolve(): void;
  reject(error: Error): void;
}

const answerTimeoutMs = 5000;

/** One connection to an upstream server. A refused request throws an `LdapError`, and a lost connection any other. */
export class LdapClient {
  readonly #socket: Socket;
  readonly #pending = new Map<number, Pending>();
  #lastId = 0;
  #failure: Error | undefined;

  constructor({ protocol, hostname, port }: URL) {
    const isTls = protocol === "ldaps:";
    const target = { host: hostname.replace(/^\[|\]$/g, ""), port: Number(port || (isTls ? 636 : 389)) };
    const splitter = new MessageSplitter();
    this.#socket = (isTls ? connectTls(target) : connect(target)).setNoDelay().setKeepAlive(true, 10_000);
    this.#socket.on("error", (error) => this.close(error)).on("close", () => this.close());
    this.#socket.on("data", (chunk: Buffer) => {
      try {
        splitter.push(chunk);
        for (let message = splitter.next(); message && !this.#failure; message = splitter.next())
          this.#receive(readEnvelope(message));
      } catch (error) {
        this.close(error as Error);
      }
    });
  }

  async send(request: OutgoingRequest, options: SendOptions = {}): Promise<void> {
    if (this.#failure) throw this.#failure;
    const id = ++this.#lastId;
    const timer = options.isEndless
      ? undefined
      : setTimeout(() => this.close(new Error("it does not answer")), answerTimeoutMs);
    try {
      await new Promise<void>((resolve, reject) => {
        this.#pending.set(id, { ...options, resolve, reject });
        this.#socket.write(
          BerWriter.encode((writer) =>
            writeEnvelope(writer, id, () => writeRequest(writer, request), options.controls),
          ),
        );
      });
    } finally {
      clearTimeout(timer);
      this.#pending.delete(id);
    }
  }

  close(reason = new Error("it closed the connection")): void {
    this.#failure ??= reason;
    this.#socket.destroy();
    for (const pending of this.#pending.values()) pending.reject(this.#failure);
  }

  #receive(envelope: ReturnType<typeof readEnvelope>): void {
    const pending = this.#pending.get(envelope.id);
    const response = readResponse(envelope);
    if (!pending || !response) return;
    if (response.kind !== "result") pending.onResponse?.(response);
    else if (response.code === resultCodes.success) pending.resolve();
    else
      pending.reject(
        new LdapError(response.code, `result ${response.code}${response.message ? `, ${response.message}` : ""}`),
      );
  }
}

export function searchFor(dn: string, scope: SearchRequest["scope"], attributes: string[]): SearchRequest {
  const filter = { kind: "present", attribute: "objectClass" } as const;
  return {
    type: "search",
    dn,
    scope,
    attributes,
    filter,
    derefAliases: 0,
    sizeLimit: 0,
    timeLimit: 0,
    typesOnly: false,
  };
}
