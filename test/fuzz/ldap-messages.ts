import fc from "fast-check";
import { BerReader } from "../../common/ber/ber-reader.js";
import { BerWriter } from "../../common/ber/ber-writer.js";
import { type Control, writeEnvelope } from "../../mock/state/ldap/codec/envelope.js";
import type { Filter } from "../../mock/state/ldap/codec/filter.js";
import { oids } from "../../mock/state/ldap/codec/oids.js";
import { syncRequestControl } from "../../mock/state/ldap/codec/sync-messages.js";
import { type OutgoingRequest, writeRequest } from "../../mock/state/ldap/codec/write-request.js";
import { searchFor } from "../../mock/state/upstream/ldap-client.js";
import { admin, realmDn, subscriberDn, suffix } from "../support/ldap.js";
import { mutated } from "./fuzz.js";

export const filters: Filter[] = [
  { kind: "not", filter: { kind: "equal", attribute: "serviceProfile", value: realmDn } },
  { kind: "substrings", attribute: "description", initial: "Res", any: ["i", "a"], final: "band" },
  { kind: "extensible", rule: "caseExactMatch", attribute: "id", value: "example.org", includesDn: true },
  {
    kind: "or",
    filters: [
      { kind: "greaterOrEqual", attribute: "modifyTimestamp", value: "20260101000000.5Z" },
      { kind: "and", filters: [{ kind: "present", attribute: "portBinding" }] },
      { kind: "approximate", attribute: "portBinding", value: "TRUE" },
    ],
  },
];

const message = (write: (writer: BerWriter) => void, controls?: Control[]) =>
  BerWriter.encode((writer) => writeEnvelope(writer, 2, () => write(writer), controls));
export const request = (given: OutgoingRequest, ...controls: Control[]) =>
  message((writer) => writeRequest(writer, given), controls);
export const bind = request({ type: "bind", version: 3, dn: admin, password: Buffer.from("secret") });

const search = searchFor(suffix, "sub", ["id", "+"]);
const paged = { oid: oids.pagedResults, value: Buffer.from("30050201020400", "hex") };
const field = (name: string, ...values: string[]) => ({ name, values });

export const requests = [
  bind,
  ...filters.map((filter) => request({ ...search, filter })),
  request(search, paged),
  request(search, syncRequestControl({ persists: false, cookie: "rid=001" })),
  request({ type: "add", dn: `cn=a,${suffix}`, attributes: [field("objectClass", "device"), field("cn", "a")] }),
  request({
    type: "modify",
    dn: subscriberDn,
    modifications: [
      { operation: "replace", ...field("portBindingModified", "20260101000000Z") },
      { operation: "replace", ...field("livespecJson", '{"a":[1,{"b":null}]}') },
    ],
  }),
  request({ type: "modifyDn", dn: `cn=a,${suffix}`, newRdn: "cn=b+sn=c", deletesOldRdn: true, newSuperior: suffix }),
  request({ type: "delete", dn: `cn=a,${suffix}` }),
  message((writer) =>
    writer.nested(0x6e, () => (writer.bytes(realmDn), writer.sequence(() => (writer.bytes("id"), writer.bytes("a"))))),
  ),
  message((writer) =>
    writer.nested(0x77, () => (writer.bytes(oids.cancel, 0x80), writer.bytes(Buffer.from("3003020107", "hex"), 0x81))),
  ),
  message((writer) => writer.bytes("\x07", 0x50)),
];

interface Element {
  tag: number;
  content: string | Element[];
}

function elementsOf(reader: BerReader): Element[] {
  return reader.all(({ tag = 0 }) => ({
    tag,
    content: tag & 0x20 ? elementsOf(reader.nested(tag)) : reader.bytes(tag).toString("latin1"),
  }));
}

const words = [..."\0\x01\x7f\x80\x84\xff,+=\\ *;", "__proto__", "constructor", "objectClass", "entryUUID", "1e999"];
const tag = fc.constantFrom(0x01, 0x02, 0x04, 0x0a, 0x30, 0x31, 0x80, 0x81, 0x87, 0xa0, 0xa2, 0xa4, 0xa9, 0x63, 0x66);

/** Every way to damage one element of a list, or below it, with the lengths around it kept true. */
function damagesOf(elements: Element[]): fc.Arbitrary<Element[]>[] {
  return elements.flatMap((element, index) => {
    const { content } = element;
    const contents: fc.Arbitrary<Element["content"]>[] =
      typeof content === "string" ? [mutated([content], words, 20_000)] : damagesOf(content);
    const shapes = fc.oneof(
      fc.constantFrom(0, 2, 150).map((count) => Array<Element>(count).fill(element)),
      tag.map((other) => [{ tag: other, content }]),
      tag.map((other) => [{ tag: other, content: [element] }]),
    );
    return [shapes, ...contents.map((each) => each.map((changed) => [{ ...element, content: changed }]))].map((each) =>
      each.map((replacement) => elements.toSpliced(index, 1, ...replacement)),
    );
  });
}

function write(writer: BerWriter, elements: Element[]): void {
  for (const { tag, content } of elements) {
    if (typeof content === "string") writer.bytes(Buffer.from(content, "latin1"), tag);
    else writer.nested(tag, () => write(writer, content));
  }
}

/** Damage to the raw bytes mostly breaks a length and gets no further, so most is done to the elements. */
export function damaged(samples: Buffer[]): fc.Arbitrary<Buffer> {
  const texts = samples.map((sample) => sample.toString("latin1"));
  return fc.oneof(
    mutated(texts, words).map((text) => Buffer.from(text, "latin1")),
    ...samples.map((sample) =>
      fc
        .noBias(fc.oneof(...damagesOf(elementsOf(new BerReader(sample)))))
        .map((elements) => BerWriter.encode((writer) => write(writer, elements))),
    ),
  );
}
