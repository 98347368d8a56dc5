import { filterKeys } from "../../../runtime/base/json.js";
import { eventStreamType } from "../../../runtime/contract/media.js";
import type { Rule } from "../../results/report.js";
import type { Session } from "../../runner/session.js";
import { isSuccess, type Reply, type Request } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import type { StreamHead } from "../../wire/event-stream.js";
import { expectEqual, expectStatus, expectThat, requireAccess } from "./expect.js";
import { rules } from "./rules.js";

export type Query = Record<string, string | undefined>;
export type Extras = Pick<Request, "headers" | "rawBody" | "touches"> & { rule?: Rule };

/** A space becomes `%20` and a plus `%2B`, which no server can misread. */
export function encodeQuery(query: Query): string {
  return Object.entries(filterKeys(query, (_, value) => value !== undefined))
    .map(([name, value = ""]) => `${name}=${encodeURIComponent(value).replace(/%2C|%2F|%3A/g, decodeURIComponent)}`)
    .join("&");
}

export function withQuery(path: string, query: Query): string {
  return `${path}?${encodeQuery(query)}`.replace(/\?$/, "");
}

export function thingPath(id: string): string {
  return `/things/${encodeURIComponent(id).replaceAll("%3A", ":")}`;
}

export function isEventStream({ status, headers }: StreamHead): boolean {
  return status === 200 && (headers["content-type"] ?? "").toLowerCase().startsWith(eventStreamType);
}

/** Requests to one version of the API, each with the answer that it should get. */
export class Api {
  constructor(
    readonly session: Session,
    /** Leads from the server's base to this version's. */
    readonly root = "",
  ) {}

  async send(method: string, path: string, body?: unknown, { headers, rawBody, touches }: Extras = {}): Promise<Reply> {
    const type = method === "PATCH" ? { "content-type": "application/merge-patch+json" } : {};
    const request = { method, path: this.root + path, body, rawBody, touches, headers: { ...type, ...headers } };
    const reply = await this.session.send(request);
    requireAccess(reply.status);
    return reply;
  }

  async expect(status: number, method: string, path: string, body?: unknown, extras: Extras = {}): Promise<Reply> {
    const reply = await this.send(method, path, body, extras);
    const headers = Object.entries(extras.headers ?? {}).map(([name, value = ""]) => ` with ${name}: ${value}`);
    expectStatus(reply, status, `${method} ${path}${headers.join("")}`, extras.rule);
    return reply;
  }

  /** A write that only has to succeed, since its status is another check's matter. */
  async write(method: string, path: string, body?: unknown): Promise<void> {
    const { status, text } = await this.send(method, path, body);
    expectThat(isSuccess(status), `${method} ${path} to succeed`, { status, text }, rules.statuses);
  }

  async read(path: string, query: Query = {}): Promise<unknown> {
    const address = withQuery(path, query);
    const { text, headers } = await this.expect(200, "GET", address);
    const type = headers["content-type"];
    expectThat(/^application\/json\b/i.test(type ?? ""), `GET ${address} to be application/json`, type);
    return parseJson(text);
  }

  async expectValue(path: string, wanted: unknown, query: Query = {}): Promise<void> {
    expectEqual(await this.read(path, query), wanted, `the answer to GET ${withQuery(path, query)}`);
  }

  headOfStream(path: string, query: Query = {}, headers?: Request["headers"]): Promise<StreamHead> {
    return this.session.headOfStream({ path: this.root + withQuery(path, query), headers });
  }

  async expectNoStream(status: number, path: string, query: Query, headers?: Request["headers"]): Promise<void> {
    expectStatus(await this.headOfStream(path, query, headers), status, `the stream ${withQuery(path, query)}`);
  }
}
