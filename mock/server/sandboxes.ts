import { randomBytes } from "node:crypto";
import { InputError } from "../../common/input/input-error.js";
import { preview } from "../../runtime/base/json.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";
import { errorResponse, problemDetails } from "../../runtime/http/error-response.js";
import { type HttpRequest, varyBy } from "../../runtime/http/http-message.js";
import type { Interceptor } from "../../runtime/http/interceptor.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { sandboxPrefix } from "../state/resources/references.js";
import type { MockApp } from "./mock-app.js";
import type { MockOptions } from "./mock-options.js";

const header = "x-livespec-sandbox";
const maxNameLength = 200;

interface Sandbox {
  app: MockApp;
  /** The requests and streams that are under way. */
  users: number;
  expiry: NodeJS.Timeout;
}

/** The worlds beside a mock's own, each for one test. */
export class Sandboxes {
  readonly #all = new Map<string, Sandbox>();
  readonly #max: number;
  readonly #idleMs: number;

  constructor(
    private readonly fork: (prefix: string) => MockApp,
    { maxSandboxes = 1000, sandboxIdle = 600 }: Pick<MockOptions, "maxSandboxes" | "sandboxIdle">,
  ) {
    if (!Number.isInteger(maxSandboxes) || maxSandboxes < 0)
      throw new InputError(`The number of sandboxes must be a whole number, but is ${preview(maxSandboxes)}.`);
    if (!(sandboxIdle > 0 && sandboxIdle <= 7 * 86_400))
      throw new InputError(
        `A sandbox's idle time must be above 0 and at most a week, but is ${preview(sandboxIdle)} seconds.`,
      );
    [this.#max, this.#idleMs] = [maxSandboxes, sandboxIdle * 1000];
  }

  /** Sends a request to the sandbox that its URL or its header names. */
  readonly route: Interceptor<HttpRequest> = (request, next) => {
    if (request.headers[header] === undefined && !request.url.startsWith("/_sandbox/")) return next(request);
    let sandbox: Sandbox;
    try {
      sandbox = this.#take(request);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const refusal = errorResponse(error, problemDetails(error));
      // It tells nothing of any record, and a page could not otherwise read why it was refused.
      if (request.headers.origin !== undefined) refusal.headers["access-control-allow-origin"] = "*";
      return Promise.resolve(refusal);
    }
    sandbox.users++;
    request.onClose(() => (sandbox.users--, sandbox.expiry.refresh()));
    const answer = sandbox.app.serve(request);
    // So that no cache gives one sandbox's answer to another.
    return request.prefix === undefined ? answer.then((response) => (varyBy(response, header), response)) : answer;
  };

  create(id = randomBytes(8).toString("hex")): string {
    if (this.#all.size >= this.#max)
      throw new HttpError(429, `There are ${this.#max} sandboxes already. End some, or raise --max-sandboxes`);
    const expire = (): unknown => (sandbox.users > 0 ? sandbox.expiry.refresh() : this.end(id));
    const sandbox = { app: this.fork(this.prefixOf(id)), users: 0, expiry: setTimeout(expire, this.#idleMs).unref() };
    this.#all.set(id, sandbox);
    return id;
  }

  /** For code that holds on to a sandbox. It does not expire then. */
  hold(id: string): MockApp {
    const sandbox = this.#get(id);
    sandbox.users++;
    return sandbox.app;
  }

  end(id: string): boolean {
    const sandbox = this.#all.get(id);
    clearTimeout(sandbox?.expiry);
    sandbox?.app.close();
    return this.#all.delete(id);
  }

  ids(): string[] {
    return [...this.#all.keys()];
  }

  apps(): MockApp[] {
    return Array.from(this.#all.values(), ({ app }) => app);
  }

  prefixOf(id: string): string {
    return `/_sandbox/${encodeURIComponent(id)}`;
  }

  #take(request: HttpRequest): Sandbox {
    const [whole, prefix, id] = sandboxPrefix.exec(request.url) ?? [];
    if (whole !== undefined && id !== undefined) {
      request.prefix = prefix;
      request.url = request.originalUrl = request.url.slice(whole.length).replace(/^(?!\/)/, "/");
      return this.#get(decodeOnce(id));
    }
    const name = String(request.headers[header] ?? "");
    if (/^\.*$/.test(name) || name.length > maxNameLength)
      throw new HttpError(400, `A sandbox's name must have 1 to ${maxNameLength} characters, and not only dots`);
    return this.#all.get(name) ?? this.#get(this.create(name));
  }

  #get(id: string): Sandbox {
    const sandbox = this.#all.get(id);
    if (sandbox) return sandbox;
    throw new HttpError(
      404,
      `There is no sandbox ${preview(id)}. It may have ended, or been idle for ${this.#idleMs / 1000} seconds`,
    );
  }
}
