import { test } from "vitest";
import { BerError, BerReader } from "../../common/ber/ber-reader.js";
import { BerWriter } from "../../common/ber/ber-writer.js";
import { MessageSplitter } from "../../common/ber/message-splitter.js";
import { InputError } from "../../common/input/input-error.js";
import { compileFilter } from "../../mock/dialects/ditto/rql/compile.js";
import { parseOptions, parseSort } from "../../mock/dialects/ditto/search-options.js";
import { parseSelector, project } from "../../mock/dialects/ditto/selector.js";
import { parseSelect } from "../../mock/dialects/semp/select.js";
import { parseWhere } from "../../mock/dialects/semp/where.js";
import { readEnvelope } from "../../mock/state/ldap/codec/envelope.js";
import { readFilter, writeFilter } from "../../mock/state/ldap/codec/filter.js";
import { LdapError } from "../../mock/state/ldap/codec/ldap-error.js";
import { parseLdif } from "../../mock/state/ldap/codec/ldif.js";
import { parseDn } from "../../mock/state/ldap/codec/parse-dn.js";
import { readRequest, requestTypeOf } from "../../mock/state/ldap/codec/read-request.js";
import { CodedError } from "../../runtime/wire/http-error.js";
import { mutated, survives } from "./fuzz.js";
import { damaged, filters, requests } from "./ldap-messages.js";

const oddWords = ["__proto__", "constructor", "\ud800", "😀", "\0", "\n", " "];
const isLdapRefusal = (error: unknown) => error instanceof LdapError || error instanceof BerError;
const isBadRequest = (error: unknown) => error instanceof CodedError && error.status === 400;

test("DNs", () => {
  const samples = ["cn=a\\+b\\2C+sn=J\\c3\\b6 ,  dc=x", "2.5.4.3=#04024869;o=y\\ "];
  const isRefusal = (error: unknown) => error instanceof LdapError && error.code === 34;
  survives(mutated(samples, [...oddWords, ...',+=\\#;"<.0f']), parseDn, isRefusal);
});

test("LDAP filters", () => {
  const samples = filters.map((filter) => BerWriter.encode((writer) => writeFilter(writer, filter)));
  survives(damaged(samples), (bytes) => readFilter(new BerReader(bytes)), isLdapRefusal);
});

test("LDAP messages", () => {
  const read = (bytes: Buffer) => {
    const splitter = new MessageSplitter();
    splitter.push(bytes);
    for (let message = splitter.next(); message; message = splitter.next()) {
      const envelope = readEnvelope(message);
      const type = requestTypeOf(envelope);
      readRequest(type, envelope.body);
    }
  };
  survives(damaged(requests), read, isLdapRefusal);
});

test("LDIF", () => {
  const samples = [
    "version: 1\n\n# a\n b\ndn: cn=a,\n dc=x\nchangetype: add\ncn;x:: w7Y=\n  \ndn:: Y249Yg==\nsn:  b\n\nsearch: 2\n",
  ];
  const isRefusal = (error: unknown) => error instanceof InputError && /^a\.ldif:\d+/.test(error.message);
  const texts = mutated(samples, [...oddWords, ...":<#=", "\n ", "\n\n", "dn:"], 200_000);
  survives(texts, (text) => parseLdif(text, "a.ldif"), isRefusal);
});

const thing = { thingId: "a:b", attributes: { a: "ab😀", n: [1, [null]] }, features: { f: { properties: { p: 1 } } } };
const dittoWords = [...oddWords, ..."(),/\"'\\*?+-01.~", "not(", "and(", "\\u", "time:now", "attributes/"];

test.for(["search", "change"] as const)("RQL in a %s", (use) => {
  const samples = [
    "and(like(attributes/a,\"*a?*\\u00e9*\"), not(in(attributes/n,-1.5,null,'x\\n')))",
    "or(ge(_modified,time:now),exists(features/f/properties),empty(attributes/a~1b),ilike(thingId,'A?*'))",
  ];
  survives(mutated(samples, dittoWords), (text) => compileFilter(text, use)(thing), isBadRequest);
});

test("Ditto's selectors", () => {
  const samples = ["thingId,attributes(a,n/0),features/*/properties(p,q(r))", "/attributes/a~1b/,features(*,f)"];
  survives(mutated(samples, dittoWords), (text) => project(thing, parseSelector(text), []), isBadRequest);
});

test("Ditto's search options", () => {
  const samples = ["sort(+thingId, attributes/a,-_modified),size(10),cursor(abc)", "limit(0, 5), sort(-thingId)"];
  survives(mutated(samples, dittoWords), (text) => parseSort(parseOptions(text).sort), isBadRequest);
});

const data = { name: "ab", max: 5, on: true, limit: { set: 8 } };
const types = new Map(Object.entries({ name: "string", max: "integer", on: "boolean", "limit.set": "integer" }));
const sempWords = [...oddWords, ..."=!<>*-.,1", ...types.keys()];
const isParseError = (error: unknown) => error instanceof CodedError && error.code === "PARSE_ERROR";

test("SEMP's select", () => {
  const leaves = [...types.keys()].map((name) => name.split("."));
  const texts = mutated(["name,*a*,limit.s*,-max,-*.set"], sempWords, 16_000);
  survives(texts, (text) => parseSelect([text], leaves)(data), isParseError);
});

test("SEMP's where", () => {
  const texts = mutated(["name==a*b*,max>=-1.5,on!=false,limit.set<9"], sempWords, 16_000);
  survives(texts, (text) => parseWhere(text.split(","), types)?.(data), isParseError);
});
