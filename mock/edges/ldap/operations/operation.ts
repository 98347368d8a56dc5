import { setImmediate as nextTurn } from "node:timers/promises";
import { BerError, BerReader } from "../../../../common/ber/ber-reader.js";
import type { Control } from "../../../state/ldap/codec/envelope.js";
import { LdapError } from "../../../state/ldap/codec/ldap-error.js";
import type { EntryResponse, IntermediateResponse } from "../../../state/ldap/codec/responses.js";
import type { EntryView } from "../../../state/ldap/model/entry-view.js";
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
  /** Ends a search with an error. A client that is not reading could not be told, and loses its connection. */
  evict(error: LdapError): void;
  /** Returns a promise when the sender must pause: for a slow reader, or to let other work run. */
  send(response: EntryResponse | IntermediateResponse): Promise<void> | undefined;
}

/** Reads a control's value, if the request has that control. */
export function readControl<T>({ controls }: Operation, oid: string, read: (value: BerReader) => T): T | undefined {
  const control = controls.find((each) => each.oid === oid);
  try {
    return control && read(new BerReader(control.value ?? Buffer.alloc(0)).nested());
  } catch (error) {
    throw error instanceof BerError
      ? new LdapError("protocolError", `invalid control ${oid}: ${error.message}`)
      : error;
  }
}

/** Lets other work run in the middle of a long search, which ends here if it has been abandoned. */
export async function takeBreak({ signal }: Operation): Promise<void> {
  await nextTurn();
  signal.throwIfAborted();
}
