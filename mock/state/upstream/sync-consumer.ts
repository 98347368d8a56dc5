import type { Csn } from "../directory/entry.js";
import { csnsIn, parseTime } from "../ldap/codec/csn.js";
import type { EntryResponse, IntermediateResponse } from "../ldap/codec/responses.js";
import { readSyncInfo, readSyncState, syncRequestControl } from "../ldap/codec/sync-messages.js";
import { type LdapClient, searchFor } from "./ldap-client.js";
import type { Replica, UpstreamEntry } from "./replica.js";

/** What a refresh has said so far. It is applied whole at its end, so that no reader sees half of it. */
interface Refresh {
  changed: Map<string, UpstreamEntry>;
  deleted: Set<string>;
  present: Set<string>;
  /** Whether whatever it does not mention is gone. */
  isComplete: boolean;
  cookie?: string;
}

/** Follows an upstream by refreshAndPersist, into a replica. */
export class SyncConsumer {
  /** How far the replica has got. */
  position: Csn = 0;
  #cookie: string | undefined;
  #refresh: Refresh | undefined;

  constructor(
    private readonly suffix: string,
    private readonly replica: Replica,
    private readonly onProgress: () => void,
  ) {}

  /** Runs until the search or its connection ends. */
  follow(client: LdapClient): Promise<void> {
    const cookie = this.#cookie;
    this.#refresh = { changed: new Map(), deleted: new Set(), present: new Set(), isComplete: cookie === undefined };
    return client.send(searchFor(this.suffix, "sub", ["*", "entryCSN", "createTimestamp"]), {
      controls: [syncRequestControl({ persists: true, cookie })],
      isEndless: true,
      onResponse: (response) => (response.kind === "entry" ? this.#onEntry(response) : this.#onInfo(response)),
    });
  }

  /** The next refresh reads everything again. */
  forgetCookie(): void {
    this.#cookie = undefined;
  }

  #onEntry({ dn, attributes, controls }: EntryResponse): void {
    const { state, uuid, cookie } = readSyncState(controls);
    const entry = { uuid, dn, attributes };
    if (!this.#refresh) return this.#apply(state === "delete" ? [] : [entry], state === "delete" ? [uuid] : [], cookie);
    if (state === "delete") this.#refresh.deleted.add(uuid);
    else this.#refresh.present.add(uuid);
    if (state === "add" || state === "modify") this.#refresh.changed.set(uuid, entry);
  }

  #onInfo(response: IntermediateResponse): void {
    const info = readSyncInfo(response);
    const refresh = this.#refresh;
    if (!refresh) return this.#apply([], info.kind === "idSet" && info.areDeleted ? info.uuids : [], info.cookie);
    refresh.cookie = info.cookie ?? refresh.cookie;
    if (info.kind === "idSet")
      for (const uuid of info.uuids) (info.areDeleted ? refresh.deleted : refresh.present).add(uuid);
    if (info.kind === "refreshPresent") refresh.isComplete = true;
    if (!("isDone" in info && info.isDone)) return;

    const { known } = this.replica;
    const isNews = ({ uuid, attributes }: UpstreamEntry): boolean =>
      !attributes.some(({ name, values }) => name === "entryCSN" && values[0] === known.get(uuid)?.entryCsn);
    const gone = [...(refresh.isComplete ? known.keys() : refresh.deleted)].filter(
      (uuid) => !refresh.present.has(uuid),
    );
    this.#refresh = undefined;
    this.#apply([...refresh.changed.values()].filter(isNews), gone, refresh.cookie);
  }

  #apply(changed: UpstreamEntry[], deleted: string[], cookie: string | undefined): void {
    const position = latestOf(csnsIn(cookie));
    // If the replica cannot take the batch, it must start over.
    const next = cookie || this.#cookie;
    this.#cookie = undefined;
    if (changed.length + deleted.length > 0) this.replica.apply({ changed, deleted, position });
    this.#cookie = next;
    this.position = Math.max(this.position, position);
    this.onProgress();
  }
}

export function latestOf(csns: string[]): Csn {
  return Math.max(0, ...csns.map((csn) => parseTime(csn) ?? 0));
}
