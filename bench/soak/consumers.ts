import { equal, ok } from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { createClient } from "../../generated/subman/client.js";
import { LdapError } from "../../mock/state/ldap/codec/ldap-error.js";
import type { EntryResponse, IntermediateResponse } from "../../mock/state/ldap/codec/responses.js";
import { readSyncInfo, readSyncState, syncRequestControl } from "../../mock/state/ldap/codec/sync-messages.js";
import { LdapClient, searchFor } from "../../mock/state/upstream/ldap-client.js";
import type { EntryData } from "../support/http.js";
import { collectionDn, describeEvent, Writer } from "./writer.js";

async function until(holds: () => boolean, problem: string): Promise<void> {
  for (const deadline = Date.now() + 30_000; !holds(); await delay(5)) ok(Date.now() < deadline, problem);
}

/** The generated client's subscription, which must bring each writer's events once and in order. */
export class Follower {
  events = 0;
  readonly #seen: number[] = [];
  #isReady = false;
  #connection = new AbortController();

  constructor(
    url: string,
    private readonly writers: Writer[],
  ) {
    void this.#follow(url);
  }

  hangUp(): void {
    this.#connection.abort();
  }

  caughtUp(): Promise<void> {
    const hasAll = ({ expected }: Writer, index: number): boolean => (this.#seen[index] ?? 0) === expected.length;
    return until(() => this.#isReady && this.writers.every(hasAll), "An event never came");
  }

  async #follow(baseUrl: string): Promise<never> {
    const client = createClient({ baseUrl, retry: { initialDelayMs: 1 } });
    for (let cookie: string | undefined; ; this.#connection = new AbortController()) {
      const { signal } = this.#connection;
      const subscription = client.receiveRealmSubscriberStream({ path: { realmId: "example.org" }, cookie, signal });
      for await (const { event, data, restarted } of subscription) {
        ok(!restarted, "A stream could not resume");
        if (event === "ready") this.#isReady = true;
        else this.#check(data);
      }
      cookie = subscription.cookie;
    }
  }

  #check({ syncOp, body }: EntryData): void {
    const index = Writer.of(body.id);
    const seen = this.#seen[index] ?? 0;
    equal(describeEvent(syncOp, body.id, body.statusReason), this.writers[index]?.expected[seen]);
    this.#seen[index] = seen + 1;
    this.events++;
  }
}

/** A syncrepl consumer. Its resume brings states and not events, so it must come to hold what the writers do. */
export class Replica {
  /** By UUID. */
  readonly #reasons = new Map<string, string>();
  #cookie: string | undefined;

  constructor(
    url: string,
    private readonly writers: Writer[],
  ) {
    void this.#follow(new URL(url));
  }

  caughtUp(): Promise<void> {
    const expected = this.writers.flatMap(({ records }) => [...records.values()]).sort();
    const isEqual = (): boolean => isDeepStrictEqual([...this.#reasons.values()].sort(), expected);
    return until(() => this.#cookie !== undefined && isEqual(), "The syncrepl consumer differs from the mock");
  }

  async #follow(url: URL): Promise<never> {
    for (;;) {
      const controls = [syncRequestControl({ persists: true, cookie: this.#cookie })];
      const options = { controls, isEndless: true, onResponse: this.#apply };
      await new LdapClient(url)
        .send(searchFor(collectionDn, "one", ["statusReason"]), options)
        .catch((error: unknown) => {
          if (error instanceof LdapError) throw error;
        });
    }
  }

  readonly #apply = (response: EntryResponse | IntermediateResponse): void => {
    const message = response.kind === "entry" ? readSyncState(response.controls) : readSyncInfo(response);
    if ("uuids" in message && message.areDeleted) for (const uuid of message.uuids) this.#reasons.delete(uuid);
    if ("state" in message && response.kind === "entry") {
      if (message.state === "delete") this.#reasons.delete(message.uuid);
      else this.#reasons.set(message.uuid, String(response.attributes[0]?.values[0]));
    }
    this.#cookie = message.cookie ?? this.#cookie;
  };
}
