import { BerError, type BerReader } from "../../../../common/ber/ber-reader.js";
import type { BerWriter } from "../../../../common/ber/ber-writer.js";
import { Allowance } from "./allowance.js";
import { LdapError } from "./ldap-error.js";
import { type Value, valueOf } from "./value.js";

const comparisonTags = { equal: 0xa3, greaterOrEqual: 0xa5, lessOrEqual: 0xa6, approximate: 0xa8 } as const;
const otherTags = { and: 0xa0, or: 0xa1, not: 0xa2, substrings: 0xa4, present: 0x87, extensible: 0xa9 } as const;
const filterTags = { ...comparisonTags, ...otherTags };
const kinds = new Map(
  Object.entries(filterTags).map(([kind, tag]): [number | undefined, Filter["kind"]] => [tag, kind as Filter["kind"]]),
);

export type Filter =
  | { kind: "and" | "or"; filters: Filter[] }
  | { kind: "not"; filter: Filter }
  | { kind: keyof typeof comparisonTags; attribute: string; value: Value }
  | { kind: "substrings"; attribute: string; initial?: Value; any: Value[]; final?: Value }
  | { kind: "present"; attribute: string }
  | { kind: "extensible"; rule?: string; attribute?: string; value: Value; includesDn: boolean };

export const maxFilterDepth = 100;
const maxTerms = 10_000;

export function readFilter(reader: BerReader): Filter {
  return readTerm(reader, 1, new Allowance("a filter", maxTerms, "terms"));
}

function readTerm(reader: BerReader, depth: number, terms: Allowance): Filter {
  terms.take();
  if (depth > maxFilterDepth)
    throw new LdapError("protocolError", `the filter is nested over ${maxFilterDepth} levels deep`);
  const kind = kinds.get(reader.tag);
  if (kind === undefined) throw new BerError("unknown kind of filter");
  if (kind === "present") return { kind, attribute: reader.text(filterTags.present) };

  const content = reader.nested(filterTags[kind]);
  switch (kind) {
    case "and":
    case "or":
      return { kind, filters: content.all((each) => readTerm(each, depth + 1, terms)) };
    case "not":
      return { kind, filter: readTerm(content, depth + 1, terms) };
    case "substrings":
      return readSubstrings(content.text(), content.nested(), terms);
    case "extensible": {
      const [rule, attribute] = [0x81, 0x82].map((tag) => content.optionalBytes(tag)?.toString());
      if (rule === undefined && attribute === undefined)
        throw new BerError("an extensible match has neither rule nor attribute");
      return {
        kind,
        rule,
        attribute,
        value: valueOf(content.bytes(0x83)),
        includesDn: content.optionalBoolean(0x84) ?? false,
      };
    }
    default:
      return { kind, attribute: content.text(), value: valueOf(content.bytes()) };
  }
}

function readSubstrings(attribute: string, parts: BerReader, terms: Allowance): Filter {
  const initial = parts.optionalBytes(0x80);
  const any: Value[] = [];
  while (parts.tag === 0x81) {
    terms.take();
    any.push(valueOf(parts.bytes(0x81)));
  }
  const final = parts.optionalBytes(0x82);
  if (parts.tag !== undefined || (!initial && !final && any.length === 0))
    throw new BerError("substrings are missing or out of order");
  return { kind: "substrings", attribute, initial: initial && valueOf(initial), any, final: final && valueOf(final) };
}

export function writeFilter(writer: BerWriter, filter: Filter): void {
  if (filter.kind === "present") return writer.bytes(filter.attribute, filterTags.present);
  const optional = (value: Value | undefined, tag: number): void =>
    value === undefined ? undefined : writer.bytes(value, tag);
  writer.nested(filterTags[filter.kind], () => {
    switch (filter.kind) {
      case "and":
      case "or":
        return filter.filters.forEach((each) => writeFilter(writer, each));
      case "not":
        return writeFilter(writer, filter.filter);
      case "substrings":
        writer.bytes(filter.attribute);
        return writer.sequence(() => {
          optional(filter.initial, 0x80);
          for (const part of filter.any) writer.bytes(part, 0x81);
          optional(filter.final, 0x82);
        });
      case "extensible":
        optional(filter.rule, 0x81);
        optional(filter.attribute, 0x82);
        writer.bytes(filter.value, 0x83);
        return filter.includesDn ? writer.boolean(true, 0x84) : undefined;
      default:
        writer.bytes(filter.attribute);
        writer.bytes(filter.value);
    }
  });
}
