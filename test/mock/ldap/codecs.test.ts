import fc from "fast-check";
import { expect, test } from "vitest";
import { BerReader } from "../../../common/ber/ber-reader.js";
import { BerWriter } from "../../../common/ber/ber-writer.js";
import { MessageSplitter } from "../../../common/ber/message-splitter.js";
import { rdnOf } from "../../../mock/state/directory/dn.js";
import { formatCsn, parseTime } from "../../../mock/state/ldap/codec/csn.js";
import { type Filter, readFilter, writeFilter } from "../../../mock/state/ldap/codec/filter.js";
import { formatLdif, parseLdif } from "../../../mock/state/ldap/codec/ldif.js";
import { parseDn } from "../../../mock/state/ldap/codec/parse-dn.js";
import { valueOf } from "../../../mock/state/ldap/codec/value.js";

const holds = <T>(arbitrary: fc.Arbitrary<T>, check: (value: T) => void) =>
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { seed: 4511, numRuns: 300 },
  );
const text = fc.string({
  minLength: 1,
  unit: fc.oneof(
    fc.constantFrom(...' #"+,;<=>\\\0\n:*()2C'),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  ),
});
const value = fc.oneof(
  text,
  fc.uint8Array({ maxLength: 300, size: "max" }).map((bytes) => valueOf(Buffer.from(bytes))),
);
const attribute = fc.constantFrom("cn", "id", "jpegPhoto", "2.5.4.3");

test("a DN survives being written and read", () => {
  const rdn = fc.uniqueArray(fc.tuple(attribute, text), { minLength: 1, selector: ([type]) => type });
  holds(fc.array(rdn, { minLength: 1 }), (rdns) => {
    const written = rdns.map((pairs) => rdnOf(...pairs).text).join(",");
    expect(parseDn(written).map(Object.fromEntries)).toEqual(rdns.map(Object.fromEntries));
  });
});

test.for<[string, string[][][]]>([
  ["cn=a\\+b", [[["cn", "a+b"]]]],
  ["cn=a\\\\b\\ ", [[["cn", "a\\b "]]]],
  [
    " cn = J\\c3\\b6 + sn=ö=1 , dc=x",
    [
      [
        ["cn", "Jö"],
        ["sn", "ö=1"],
      ],
      [["dc", "x"]],
    ],
  ],
  ["cn=#04024869", [[["cn", "Hi"]]]],
])("the DN %s", ([written, rdns]) => expect(parseDn(written)).toEqual(rdns));

test.for(["cn", "cn=", "=a", "cn=a,", "cn=a\\", "cn=a\\zz", "cn=a<b", "cn=\\ff", "cn=#0", "c_n=a"])(
  "%s is no DN",
  (written) => {
    expect(() => parseDn(written)).toThrow(expect.objectContaining({ code: 34 }));
  },
);

test("a filter survives being written and read", () => {
  const optional = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined });
  const { filter } = fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 4 },
      fc.record({ kind: fc.constant("present"), attribute }),
      fc.record({ kind: fc.constantFrom("equal", "greaterOrEqual", "lessOrEqual", "approximate"), attribute, value }),
      fc.record({
        kind: fc.constant("substrings"),
        attribute,
        initial: optional(value),
        any: fc.array(value, { minLength: 1 }),
        final: optional(value),
      }),
      fc.record({ kind: fc.constant("extensible"), rule: optional(text), attribute, value, includesDn: fc.boolean() }),
      fc.record({ kind: fc.constant("not"), filter: tie("filter") }),
      fc.record({ kind: fc.constantFrom("and", "or"), filters: fc.array(tie("filter"), { maxLength: 3 }) }),
    ),
  }));
  holds(filter, (given) =>
    expect(readFilter(new BerReader(BerWriter.encode((writer) => writeFilter(writer, given as Filter))))).toEqual(
      given,
    ),
  );
});

test("LDIF survives being written, folded and read", () => {
  const entry = fc.record({ dn: text, attributes: fc.array(fc.record({ name: attribute, values: fc.tuple(value) })) });
  holds(fc.tuple(fc.array(entry), fc.integer({ min: 2, max: 76 })), ([entries, width]) => {
    const folded = entries
      .map(({ dn, attributes }) => formatLdif(dn, attributes))
      .join("\n")
      .replace(new RegExp(`.{${width}}(?=.)`, "g"), "$&\n ");
    expect(parseLdif(folded, "a.ldif")).toMatchObject(entries);
  });
});

test("messages come out whole however the bytes are cut", () => {
  holds(fc.tuple(fc.array(fc.tuple(fc.integer(), value)), fc.integer({ min: 1, max: 500 })), ([messages, size]) => {
    const bytes = BerWriter.encode((writer) =>
      messages.forEach(([id, body]) => writer.sequence(() => (writer.integer(id), writer.bytes(body)))),
    );
    const [splitter, read] = [new MessageSplitter(), [] as unknown[]];
    for (let offset = 0; offset < bytes.length; offset += size) {
      splitter.push(bytes.subarray(offset, offset + size));
      for (let message = splitter.next(); message; message = splitter.next())
        read.push([message.integer(), valueOf(message.bytes())]);
    }
    expect(read).toEqual(messages);
  });
});

test("a CSN keeps its microsecond", () => {
  holds(fc.integer({ min: 1e15, max: 4e15 }), (csn) => expect(parseTime(formatCsn(csn, "000000"))).toBe(csn));
});

test("in LDIF, a line of spaces ends an entry as an empty one does", () => {
  expect(parseLdif("dn: cn=a\nn: 5\n  \nsn: x\n \ndn: cn=b\n", "a.ldif")).toMatchObject([
    { attributes: [{ values: ["5"] }, { values: ["x"] }] },
    { dn: "cn=b" },
  ]);
});
