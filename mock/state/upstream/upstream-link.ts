import { EventEmitter, once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf } from "../../../runtime/base/json.js";
import type { Suffix } from "../directory/directory.js";
import { LdapError, resultCodes } from "../ldap/codec/ldap-error.js";
import type { Attribute } from "../ldap/codec/value.js";
import { readFreeForm } from "../ldap/model/free-form.js";
import { LdapClient, searchFor } from "./ldap-client.js";
import type { Replica } from "./replica.js";
import { latestOf, SyncConsumer } from "./sync-consumer.js";

export interface UpstreamLogin {
  url: URL;
  bindDn: string;
  password: string;
  suffix: Suffix;
}

const reconnectDelayMs = 200;
const replicationTimeoutMs = 10_000;

/** The connection to the upstream, which it restores by itself, and the replication that runs over it. */
export class UpstreamLink {
  readonly #consumer: SyncConsumer;
  readonly #progress = new EventEmitter().setMaxListeners(0);
  readonly #stopping = new AbortController();
  #client: LdapClient | undefined;
  #isUp = false;
  #failure: unknown;
  #failures = 0;

  constructor(
    private readonly login: UpstreamLogin,
    private readonly replica: Replica,
    private readonly warn: (message: string) => void,
  ) {
    this.#consumer = new SyncConsumer(login.suffix.dn, replica, () => {
      if (!this.#isUp && this.#failures > 0) warn(`The upstream ${login.url.host} is back.`);
      this.#isUp = true;
      this.#progress.emit("change");
    });
    void this.#run();
  }

  /** The client, once the replica holds all that the upstream has now. It throws while the upstream is away. */
  async inStep(): Promise<LdapClient> {
    const failures = this.#failures;
    // The upstream may have just come back, so one more attempt to connect gets its chance.
    while (!this.#isUp && this.#failures === failures) await once(this.#progress, "change");
    const client = this.#client;
    if (!this.#isUp || !client) throw this.#failure;
    const head = latestOf(valuesOf(await readSuffix(client, this.login.suffix), "contextCSN"));
    await this.until(() => this.#consumer.position >= head, replicationTimeoutMs);
    if (this.#consumer.position < head) throw new Error("its changes do not arrive");
    return client;
  }

  /** Resolves when the condition holds, the time is up, or the upstream goes away. */
  async until(condition: () => boolean, timeoutMs: number): Promise<void> {
    if (condition()) return;
    const signal = AbortSignal.timeout(timeoutMs);
    while (this.#isUp && !condition() && !signal.aborted)
      await once(this.#progress, "change", { signal }).catch(() => undefined);
  }

  stop(): void {
    this.#stopping.abort();
    this.#client?.close(new Error("the mock is stopping"));
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    do {
      const client = (this.#client = new LdapClient(this.login.url));
      try {
        await this.#prepare(client);
        await this.#consumer.follow(client);
        this.#failure = new Error("it ended the replication");
      } catch (error) {
        // Such as a cookie from after the backup that the upstream was restored from.
        if (error instanceof LdapError && error.code !== resultCodes.unavailable) this.#consumer.forgetCookie();
        this.#failure = error;
      }
      client.close();
      if (this.#isUp && !signal.aborted)
        this.warn(
          `Lost the upstream ${this.login.url.host}: ${messageOf(this.#failure)}. Writes are refused until it is back.`,
        );
      this.#isUp = false;
      this.#failures++;
      this.#progress.emit("change");
    } while (await delay(reconnectDelayMs, true, { signal }).catch(() => false));
    this.#failures++;
    this.#progress.emit("change");
  }

  async #prepare(client: LdapClient): Promise<void> {
    const { bindDn, password, suffix } = this.login;
    await client.send({ type: "bind", version: 3, dn: bindDn, password: Buffer.from(password) });
    const attributes = await readSuffix(client, suffix).catch(async (error: unknown) => {
      if (!hasCode(error, resultCodes.noSuchObject)) throw error;
      await client
        .send({ type: "add", dn: suffix.dn, attributes: readFreeForm(suffix.attributes) })
        .catch((refusal: unknown) => {
          if (!hasCode(refusal, resultCodes.entryAlreadyExists)) throw refusal;
        });
      return [];
    });
    // Another suffix entry means another database, about which our cookie says nothing.
    if (!valuesOf(attributes, "entryUUID").some((uuid) => this.replica.known.has(uuid))) this.#consumer.forgetCookie();
  }
}

export function hasCode(error: unknown, ...codes: number[]): error is LdapError {
  return error instanceof LdapError && codes.includes(error.code);
}

async function readSuffix(client: LdapClient, suffix: Suffix): Promise<readonly Attribute[]> {
  let attributes: readonly Attribute[] = [];
  await client.send(searchFor(suffix.dn, "base", ["contextCSN", "entryUUID"]), {
    onResponse: (response) => {
      if (response.kind === "entry") attributes = response.attributes;
    },
  });
  return attributes;
}

function valuesOf(attributes: readonly Attribute[], wanted: string): string[] {
  return attributes.flatMap(({ name, values }) => (name === wanted ? values.map(String) : []));
}
