import { setImmediate as nextTurn } from "node:timers/promises";
import type { Control } from "../../../state/ldap/codec/envelope.js";
import type { LdapError } from "../../../state/ldap/codec/ldap-error.js";
import type { EntryResponse, IntermediateResponse } from "../../../state/ldap/codec/responses.js";
import type { EntryView, Viewer } from "../../../state/ldap/model/entry-view.js";
import type { LdapModel } from "../../../state/ldap/model/ldap-model.js";
import type { SyncEngine } from "../../../state/sync/sync-engine.js";
import type { OpenStreams } from "../../../world/open-streams.js";

/** What all connections share. */
export interface LdapService {
  model: LdapModel;
  sync: SyncEngine;
  adminPassword: string;
  offersTls: boolean;
  streams: OpenStreams;
}

/** What lasts as long as one connection. */
export interface Session {
  /** Empty when anonymous. */
  boundDn: string;
  isAdmin: boolean;
  /** Paged searches that have more to send, by cookie. */
  pages: Map<string, { search: string; rest: Iterator<EntryView | undefined>; next: EntryView; sent: number }>;
}

/** One request while it is being answered. */
export interface Operation {
  service: LdapService;
  session: Session;
  controls: Control[];
  /** Aborted by abandon, cancel, or the end of the connection. */
  signal: AbortSignal;
  /** Closes the connection with no notice, after what has been sent. */
  cut(): void;
  /** Ends a search with an error, which follows what has been sent. */
  end(error: LdapError): void;
  /** The same, but a client that is not reading could not be told, and loses its connection. */
  evict(error: LdapError): void;
  /** Returns a promise when the sender must pause: for a slow reader, or to let other work run. */
  send(response: EntryResponse | IntermediateResponse): Promise<void> | undefined;
}

/** How this client sees entries, in a request that names these attributes. */
export function viewerOf({ service: { model }, session }: Operation, names: readonly string[]): Viewer {
  return { model, showsSecrets: session.isAdmin, named: new Set(names.map((name) => model.types.get(name).key)) };
}

/** Lets other work run in the middle of a long search, which ends here if it has been abandoned. */
export async function takeBreak({ signal }: Operation): Promise<void> {
  await nextTurn();
  signal.throwIfAborted();
}
