import { EventEmitter, once } from "node:events";
import { Attribute, Change, Client, type SearchOptions } from "ldapts";
import { onTestFinished } from "vitest";
import type { Filter } from "../../mock/state/ldap/codec/filter.js";
import type { SearchRequest } from "../../mock/state/ldap/codec/requests.js";
import { readSyncInfo, readSyncState, syncRequestControl } from "../../mock/state/ldap/codec/sync-messages.js";
import { LdapClient, searchFor } from "../../mock/state/upstream/ldap-client.js";

export const suffix = "dc=example,dc=org";
export const admin = `cn=admin,${suffix}`;
export const realmDn = `id=example.org,ou=realm,${suffix}`;
export const subscriberDn = `serviceId=fixedLine+subscriberId=1001,ou=subscriber,${realmDn}`;
/** For ldap-utils. */
export const asAdmin = (url: string) => ["-x", "-H", url, "-D", admin, "-w", "secret"];

/** The result code of an ldapts call. */
export const codeOf = (call: Promise<unknown>): Promise<number> =>
  call.then(
    () => 0,
    (error) => (typeof error.code === "number" ? error.code : Promise.reject(error)),
  );

/** An ldapts client, as the administrator unless told otherwise. */
export async function ldapAt(url: string, { anonymous = false, top = suffix } = {}) {
  const client = new Client({ url });
  onTestFinished(() => client.unbind().catch(() => undefined));
  if (!anonymous) await client.bind(`cn=admin,${top}`, "secret");
  const entries = async (base: string, options?: SearchOptions) => (await client.search(base, options)).searchEntries;
  return {
    client,
    entries,
    dns: async (base: string, filter = "(objectClass=*)", options?: SearchOptions) =>
      (await entries(base, { filter, attributes: ["1.1"], ...options })).map(({ dn }) => dn).sort(),
    change: (dn: string, operation: "add" | "delete" | "replace", type: string, ...values: any[]) =>
      client.modify(dn, new Change({ operation, modification: new Attribute({ type, values }) })),
    /** Every entry with its UUID, in a form that is equal for equal directories. */
    dump: async () => {
      const all = await entries(top, { attributes: ["*", "entryUUID"] });
      const lines = all.map((entry) =>
        Object.entries(entry)
          .flatMap(([name, values]) => [values].flat().map((value) => `${name}: ${value}`))
          .sort()
          .join("\n"),
      );
      return lines.sort();
    },
  };
}

export interface SyncMessage {
  kind: string;
  dn?: string;
  uuid?: string;
  uuids?: string[];
  areDeleted?: boolean;
  cookie?: string;
  attributes?: Record<string, string[]>;
}

/** A refreshAndPersist search, with its refresh already read. */
export async function syncFrom(
  url: string,
  base: string,
  options: { cookie?: string; scope?: SearchRequest["scope"]; filter?: Filter; top?: string } = {},
) {
  const client = new LdapClient(new URL(url));
  onTestFinished(() => client.close());
  await client.send({
    type: "bind",
    version: 3,
    dn: `cn=admin,${options.top ?? suffix}`,
    password: Buffer.from("secret"),
  });
  const queue: SyncMessage[] = [];
  const arrivals = new EventEmitter();
  const push = (message: SyncMessage) => void (queue.push(message), arrivals.emit("message"));
  const request = {
    ...searchFor(base, options.scope ?? "sub", ["*"]),
    ...(options.filter && { filter: options.filter }),
  };
  client
    .send(request, {
      isEndless: true,
      controls: [syncRequestControl({ persists: true, cookie: options.cookie })],
      onResponse: (response) => {
        if (response.kind === "intermediate") return push(readSyncInfo(response));
        const { state, ...rest } = readSyncState(response.controls);
        const attributes = Object.fromEntries(
          response.attributes.map(({ name, values }) => [name, values.map(String).sort()]),
        );
        push({ kind: state, dn: response.dn, ...rest, attributes });
      },
    })
    .catch((error) => push({ kind: `ended ${error.code}` }));

  async function until(isLast: (message: SyncMessage, count: number) => boolean) {
    const messages: SyncMessage[] = [];
    do {
      while (queue.length === 0) await once(arrivals, "message");
      messages.push(queue.shift()!);
    } while (!messages.at(-1)!.kind.startsWith("ended") && !isLast(messages.at(-1)!, messages.length));
    return messages;
  }
  const refresh = await until(({ kind }) => kind.startsWith("refresh"));
  return {
    refresh,
    cookie: refresh.at(-1)!.cookie,
    until,
    take: (count: number) => until((_, taken) => taken === count),
    close: () => client.close(),
  };
}

/** Such as `["add id=a", "refreshDelete"]`. */
export const brief = (messages: SyncMessage[]) =>
  messages.map(({ kind, dn }) => (dn ? `${kind} ${dn.split(",")[0]}` : kind));
