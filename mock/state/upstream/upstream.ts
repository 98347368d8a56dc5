import { InputError } from "../../../common/input/input-error.js";
import { messageOf } from "../../../runtime/base/json.js";
import type { Change } from "../directory/change-log.js";
import { type Csn, dnOf } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import type { Transaction } from "../directory/transaction.js";
import { LdapError, resultCodes } from "../ldap/codec/ldap-error.js";
import type { LdapModel } from "../ldap/model/ldap-model.js";
import { CollectionAddress } from "../resources/address.js";
import type { Committer } from "../resources/record-store.js";
import type { LdapClient } from "./ldap-client.js";
import { Replica } from "./replica.js";
import { hasCode, UpstreamLink, type UpstreamLogin } from "./upstream-link.js";
import { requestsFor, type UpstreamRequest } from "./upstream-requests.js";

const maxAttempts = 50;
const stragglerTimeoutMs = 1000;
const { assertionFailed, entryAlreadyExists, noSuchObject, notAllowedOnNonLeaf } = resultCodes;

/** Someone else wrote first, so the write is checked again against what is there now. */
class Conflict extends Error {}

/** Sends each write to a real LDAP server, and answers once it has come back by replication. */
export class Upstream implements Committer {
  readonly #replica: Replica;
  readonly #link: UpstreamLink;
  /** The DNs of entries whose write added them but then failed. */
  readonly #unfinished = new Set<string>();
  #lastWrite: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly login: UpstreamLogin,
    private readonly model: LdapModel,
    warn: (message: string) => void,
  ) {
    this.#replica = new Replica(model, warn);
    this.#link = new UpstreamLink(login, this.#replica, warn);
  }

  /** Resolves once the directory equals the upstream's. */
  static async connect(
    address: string,
    adminPassword: string,
    model: LdapModel,
    warn: (message: string) => void,
  ): Promise<Upstream> {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^ldaps?:$/.test(url.protocol) || url.hostname === "" || url.username !== "") {
      throw new InputError("The upstream must be a URL such as ldap://127.0.0.1:3890, with no credentials in it.");
    }
    const { adminDn, suffix } = model.store.directory;
    const { LIVESPEC_UPSTREAM_BIND_DN: bindDn = adminDn, LIVESPEC_UPSTREAM_PASSWORD: password = adminPassword } =
      process.env;
    const upstream = new Upstream({ url, bindDn, password, suffix }, model, warn);
    try {
      await upstream.#link.inStep();
      return upstream;
    } catch (error) {
      upstream.stop();
      throw new InputError(`Cannot use the upstream ${url.href}: ${explain(error, suffix.dn)}.`);
    }
  }

  async commit<T>(steps: (transaction: Transaction) => T): Promise<T> {
    // Checked before joining the line, so that while the upstream is away writes are refused together.
    await this.#inStep();
    const write = this.#lastWrite.then(() => this.#attempt(steps, 1));
    this.#lastWrite = write.catch(() => undefined);
    return write;
  }

  isUnfinished(dn: string): boolean {
    return this.#unfinished.has(dn);
  }

  async reach(position: Csn): Promise<void> {
    if (position > this.model.store.directory.log.head) await this.#link.inStep().catch(() => undefined);
  }

  stop(): void {
    this.#link.stop();
  }

  async #attempt<T>(steps: (transaction: Transaction) => T, attempt: number): Promise<T> {
    const client = await this.#inStep();
    const { result, changes } = this.model.store.directory.rehearse(steps);
    const requests = requestsFor(changes, this.model, this.#replica);
    try {
      await this.#sendAll(requests, client);
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      if (attempt < maxAttempts) return this.#attempt(steps, attempt + 1);
      throw new Refusal("unavailable", `The upstream refused ${maxAttempts} attempts: ${error.message}`);
    }
    await this.#inStep("The write is stored, but has not come back. ");
    // OpenLDAP may announce simultaneous writes out of order, so ours can trail the position that covers it.
    await this.#link.until(() => changes.every((change) => this.#hasArrived(change)), stragglerTimeoutMs);
    return result;
  }

  async #sendAll(requests: UpstreamRequest[], client: LdapClient): Promise<void> {
    for (const [done, { request, controls, change }] of requests.entries()) {
      try {
        await client.send(request, { controls });
      } catch (error) {
        const isContainer = change.after && this.model.store.tree.addressOf(change.after) instanceof CollectionAddress;
        if (isContainer && hasCode(error, entryAlreadyExists)) continue;
        const mayBeStored = requests.slice(0, error instanceof LdapError ? done : done + 1);
        for (const { request: sent } of requests.length > 1 ? mayBeStored : [])
          if (sent.type === "add") this.#unfinished.add(sent.dn);
        if (hasCode(error, assertionFailed, entryAlreadyExists, noSuchObject, notAllowedOnNonLeaf))
          throw new Conflict(error.message);
        if (
          done === 0 &&
          error instanceof LdapError &&
          error.code !== resultCodes.unavailable &&
          error.code !== resultCodes.busy
        ) {
          throw new Refusal("invalid", `The upstream refused ${request.dn}: ${explain(error, this.login.suffix.dn)}`);
        }
        throw this.#unavailable(
          error,
          `The write stopped after ${done} of its ${requests.length} steps. Repeat it to finish. `,
        );
      }
    }
    for (const { request } of requests) this.#unfinished.delete(request.dn);
  }

  #hasArrived({ before, after }: Change): boolean {
    if (before) return before.entry.node.current !== before.entry;
    return after !== undefined && this.model.store.directory.find(dnOf(after)) !== undefined;
  }

  async #inStep(preface = ""): Promise<LdapClient> {
    try {
      return await this.#link.inStep();
    } catch (error) {
      throw this.#unavailable(error, preface);
    }
  }

  #unavailable(error: unknown, preface: string): Refusal {
    return new Refusal(
      "unavailable",
      `${preface}The upstream ${this.login.url.host} is unavailable: ${explain(error, this.login.suffix.dn)}`,
    );
  }
}

function explain(error: unknown, suffix: string): string {
  if ((error as NodeJS.ErrnoException).code === "ECONNREFUSED") return "nothing listens there";
  if (hasCode(error, resultCodes.invalidCredentials)) {
    return "it refused the login. Set LIVESPEC_UPSTREAM_BIND_DN and LIVESPEC_UPSTREAM_PASSWORD";
  }
  if (hasCode(error, resultCodes.unavailableCriticalExtension))
    return `${error.message}. It needs the syncprov overlay`;
  if (hasCode(error, resultCodes.undefinedAttributeType, resultCodes.invalidAttributeSyntax)) {
    return `${error.message}. Has it loaded this contract's directory.schema?`;
  }
  return hasCode(error, resultCodes.unwillingToPerform)
    ? `${error.message}. It must serve ${suffix}`
    : messageOf(error);
}
