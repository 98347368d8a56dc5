// The controls and the intermediate response of RFC 4533.
import { BerReader } from "../../../../common/ber/ber-reader.js";
import { BerWriter } from "../../../../common/ber/ber-writer.js";
import { tags } from "../../../../common/ber/tags.js";
import type { Control } from "./envelope.js";
import { LdapError } from "./ldap-error.js";
import { oids } from "./oids.js";
import type { IntermediateResponse } from "./responses.js";

const states = ["present", "add", "modify", "delete"] as const;
const infoTags = { newCookie: 0x80, refreshDelete: 0xa1, refreshPresent: 0xa2, idSet: 0xa3 } as const;

export interface SyncRequest {
  persists: boolean;
  cookie?: string;
}

export interface SyncState {
  state: (typeof states)[number];
  uuid: string;
  cookie?: string;
}

export type SyncInfo =
  | { kind: "newCookie"; cookie: string }
  | { kind: "refreshDelete" | "refreshPresent"; cookie?: string; isDone: boolean }
  | { kind: "idSet"; cookie?: string; areDeleted: boolean; uuids: string[] };

/** Shared, since each entry of a refresh has a control. */
const controlWriter = new BerWriter();

function sequenceOf(write: (writer: BerWriter) => void): Buffer {
  controlWriter.sequence(() => write(controlWriter));
  return controlWriter.take();
}

const uuidBuffer = new Uint8Array(16);

/** Use them before the next call. `Buffer.from` would take an eighth of a refresh. */
function uuidBytes(uuid: string): Uint8Array {
  const digitAt = (index: number): number => (uuid.charCodeAt(index) & 15) + (uuid.charCodeAt(index) > 64 ? 9 : 0);
  for (let index = 0, at = 0; index < 16; index++, at += 2) {
    if (uuid[at] === "-") at++;
    uuidBuffer[index] = digitAt(at) * 16 + digitAt(at + 1);
  }
  return uuidBuffer;
}

function uuidText(bytes: Buffer): string {
  return bytes.toString("hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export function syncRequestControl({ persists, cookie }: SyncRequest): Control {
  const value = sequenceOf((writer) => {
    writer.enumerated(persists ? 3 : 1);
    if (cookie !== undefined) writer.bytes(cookie);
  });
  return { oid: oids.syncRequest, isCritical: true, value };
}

export function readSyncRequest(value: BerReader): SyncRequest {
  const mode = value.enumerated();
  if (mode !== 1 && mode !== 3) throw new LdapError("protocolError", `unknown sync mode ${mode}`);
  return { persists: mode === 3, cookie: value.optionalBytes()?.toString() };
}

export function syncStateControl({ state, uuid, cookie }: SyncState): Control {
  const value = sequenceOf((writer) => {
    writer.enumerated(states.indexOf(state));
    writer.bytes(uuidBytes(uuid));
    if (cookie !== undefined) writer.bytes(cookie);
  });
  return { oid: oids.syncState, value };
}

export function readSyncState(controls: readonly Control[] = []): SyncState {
  const value = new BerReader(controls.find(({ oid }) => oid === oids.syncState)?.value ?? Buffer.alloc(0)).nested();
  return {
    state: states[value.enumerated()] ?? "modify",
    uuid: uuidText(value.bytes()),
    cookie: value.optionalBytes()?.toString(),
  };
}

export function syncDoneControl(cookie: string | undefined, refreshDeletes: boolean): Control {
  const value = sequenceOf((writer) => {
    if (cookie !== undefined) writer.bytes(cookie);
    if (refreshDeletes) writer.boolean(true);
  });
  return { oid: oids.syncDone, value };
}

export function syncInfoResponse(info: Exclude<SyncInfo, { kind: "newCookie" }>): IntermediateResponse {
  const value = BerWriter.encode((writer) =>
    writer.nested(infoTags[info.kind], () => {
      if (info.cookie !== undefined) writer.bytes(info.cookie);
      if (info.kind !== "idSet") return info.isDone ? undefined : writer.boolean(false);
      if (info.areDeleted) writer.boolean(true);
      writer.nested(tags.set, () => info.uuids.forEach((uuid) => writer.bytes(uuidBytes(uuid))));
    }),
  );
  return { kind: "intermediate", oid: oids.syncInfo, value };
}

export function readSyncInfo({ value }: IntermediateResponse): SyncInfo {
  const reader = new BerReader(value);
  const { tag } = reader;
  if (tag === infoTags.newCookie) return { kind: "newCookie", cookie: reader.text(tag) };
  const content = reader.nested(tag);
  const [cookie, flag] = [content.optionalBytes()?.toString(), content.optionalBoolean()];
  if (tag !== infoTags.idSet)
    return { kind: tag === infoTags.refreshDelete ? "refreshDelete" : "refreshPresent", cookie, isDone: flag ?? true };
  return {
    kind: "idSet",
    cookie,
    areDeleted: flag ?? false,
    uuids: content.nested(tags.set).all((each) => uuidText(each.bytes())),
  };
}
