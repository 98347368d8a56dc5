import { BerReader } from "../../../../common/ber/ber-reader.js";
import type { BerWriter } from "../../../../common/ber/ber-writer.js";
import { type Control, type Envelope, readAttribute, writeAttribute, writeEnvelope } from "./envelope.js";
import type { RequestType } from "./requests.js";
import type { Attribute, Value } from "./value.js";

export interface Result {
  code: number;
  message?: string;
  matchedDn?: string;
  /** Of an extended operation. */
  oid?: string;
  value?: Value;
  controls?: Control[];
}

export interface EntryResponse {
  kind: "entry";
  dn: string;
  attributes: readonly Attribute[];
  controls?: Control[];
}

export interface IntermediateResponse {
  kind: "intermediate";
  oid: string;
  value: Buffer;
}

const entryTag = 0x64;
const referenceTag = 0x73;
const intermediateTag = 0x79;
const resultTags: Partial<Record<RequestType, number>> = {
  bind: 0x61,
  search: 0x65,
  modify: 0x67,
  add: 0x69,
  delete: 0x6b,
  modifyDn: 0x6d,
  compare: 0x6f,
  extended: 0x78,
};

/** Abandon and unbind have no result, so nothing is written for them. */
export function writeResult(writer: BerWriter, id: number, type: RequestType, result: Result): void {
  const tag = resultTags[type];
  if (tag === undefined) return;
  const writeContent = (): void => {
    writer.enumerated(result.code);
    writer.bytes(result.matchedDn ?? "");
    writer.bytes(result.message ?? "");
    if (result.oid !== undefined) writer.bytes(result.oid, 0x8a);
    if (result.value !== undefined) writer.bytes(result.value, 0x8b);
  };
  writeEnvelope(writer, id, () => writer.nested(tag, writeContent), result.controls);
}

export function writeResponse(writer: BerWriter, id: number, response: EntryResponse | IntermediateResponse): void {
  if (response.kind === "intermediate") {
    const writeContent = (): void => {
      writer.bytes(response.oid, 0x80);
      writer.bytes(response.value, 0x81);
    };
    return writeEnvelope(writer, id, () => writer.nested(intermediateTag, writeContent));
  }
  writeEnvelope(writer, id, () => writeEntry(writer, response.dn, response.attributes), response.controls);
}

export function writeEntry(writer: BerWriter, dn: string, attributes: readonly Attribute[]): void {
  writer.nested(entryTag, () => {
    writer.bytes(dn);
    writer.sequence(() => {
      for (const attribute of attributes) writeAttribute(writer, attribute);
    });
  });
}

/** Undefined for a search reference, which the mock does not follow. */
export function readResponse({
  tag,
  body,
  controls,
}: Envelope): EntryResponse | IntermediateResponse | (Result & { kind: "result" }) | undefined {
  const reader = new BerReader(body);
  if (tag === referenceTag) return undefined;
  if (tag === entryTag)
    return { kind: "entry", dn: reader.text(), attributes: reader.nested().all(readAttribute), controls };
  if (tag === intermediateTag) return { kind: "intermediate", oid: reader.text(0x80), value: reader.bytes(0x81) };
  return {
    kind: "result",
    code: reader.enumerated(),
    matchedDn: reader.text(),
    message: reader.bytes().toString(),
    controls,
  };
}
