import { isIP } from "node:net";
import { parseExactNumber } from "../../../runtime/base/exact-json.js";
import { type JsonObject, preview, setOwn } from "../../../runtime/base/json.js";
import type { IdRule } from "../../../runtime/contract/contract.js";
import { decodeOnce } from "../../../runtime/contract/path-template.js";
import { type Assertion, type Rdn, rdnOf } from "../directory/dn.js";
import { Refusal } from "../directory/refusal.js";

export interface IdPart {
  field: string;
  /** Its name in a DN. */
  attribute: string;
  isInteger: boolean;
}

const maxIdBytes = 1024;

/** The spellings of one collection's ids: in a record, in a URL and in a DN. */
export class IdCodec {
  constructor(
    readonly rule: IdRule,
    readonly parts: IdPart[],
    private readonly isNumeric: (id: string) => boolean,
  ) {}

  /** The id that a record holds, from a body's id or a decoded URL segment. */
  canonical(given: string): string {
    if (this.#hasEncodedParts && given.isWellFormed())
      return this.join(given.split(this.rule.separator).map(decodeOnce));
    if (this.rule.syntax !== "percent-encoded" || !given.isWellFormed()) return given;
    return encodeSegment(decodeOnce(given));
  }

  segment(id: string): string {
    return this.rule.syntax === "percent-encoded" || this.#hasEncodedParts ? id : encodeSegment(id);
  }

  /** How many of a path's parameters one id takes. */
  get pathLength(): number {
    return this.#hasEncodedParts ? this.parts.length : 1;
  }

  /** The id that has these parts. */
  join(values: readonly string[]): string {
    if (this.#hasEncodedParts) return values.map(encodeStrictly).join(this.rule.separator);
    return values.length === 1 ? (values[0] ?? "") : values.join(this.rule.separator);
  }

  get rdnAttributes(): string[] {
    return this.parts.length > 1 ? this.parts.map(({ attribute }) => attribute) : ["id"];
  }

  rdn(id: string): Rdn {
    const values = this.parts.length > 1 ? this.#split(id) : undefined;
    if (!values) return rdnOf(["id", id]);
    const assertions: Assertion[] = [];
    // LDAP has no empty values.
    this.parts.forEach(({ attribute }, index) => values[index] && assertions.push([attribute, values[index]]));
    return rdnOf(...assertions);
  }

  /** The fields that an id stands for, itself included. It refuses an id that no new record may have. */
  fields(id: string): JsonObject {
    const { field, separator } = this.rule;
    const refuse = (problem: string): never => {
      throw new Refusal("invalid", `${field} ${problem}, but is ${preview(id)}`, [field]);
    };
    const problem = this.#problemWith(id);
    if (problem !== undefined) refuse(problem);
    const values = this.#split(id) ?? refuse(`must be ${this.parts.map((part) => `<${part.field}>`).join(separator)}`);
    const fields: JsonObject = {};
    setOwn(fields, field, this.isNumeric(id) ? parseExactNumber(id) : id);
    this.parts.forEach((part, index) => {
      const value = values[index] ?? "";
      if (part.isInteger && !/^(0|-?[1-9]\d{0,307})$/.test(value))
        refuse(`must give ${part.field} in decimal, with no leading zero`);
      setOwn(fields, part.field, part.isInteger ? parseExactNumber(value) : value);
    });
    if (this.isNumeric(id) && String(parseExactNumber(id)) !== id)
      refuse("must be a number that JSON can hold exactly");
    return fields;
  }

  get #hasEncodedParts(): boolean {
    return this.rule.syntax === "encoded-parts";
  }

  #problemWith(id: string): string | undefined {
    // URL parsers remove these segments, so such a record could never be reached.
    if (/^\.{0,2}$/.test(id)) return 'must not be empty, "." or ".."';
    if (!id.isWellFormed()) return "must be valid Unicode";
    if (id.length * 3 > maxIdBytes && Buffer.byteLength(this.#hasEncodedParts ? decodeOnce(id) : id) > maxIdBytes)
      return `must not be over ${maxIdBytes} bytes`;
    if (this.rule.syntax === "ip" && !isAddressOrPrefix(id)) return "must be an IP address or a CIDR prefix";
    if (this.rule.syntax === "percent-encoded" && /%25[0-9A-F]{2}/i.test(id))
      return "must be percent-encoded only once";
    return undefined;
  }

  /** Any further separator belongs to the first part, which may be a phone number. */
  #split(id: string): string[] | undefined {
    if (this.parts.length < 2) return [id];
    const { separator } = this.rule;
    if (this.#hasEncodedParts) {
      const pieces = id.split(separator);
      return pieces.length === this.parts.length && pieces.some(Boolean) ? pieces.map(decodeOnce) : undefined;
    }
    const values = new Array<string>(this.parts.length);
    let rest = id;
    for (let index = this.parts.length - 1; index > 0; index--) {
      const at = rest.lastIndexOf(separator);
      if (at < 0) return undefined;
      values[index] = rest.slice(at + separator.length);
      rest = rest.slice(0, at);
    }
    values[0] = rest;
    return values.includes("") ? undefined : values;
  }
}

/** Leaves `+`, `:` and `@` as they are: a path allows them, and ids read better so. */
export function encodeSegment(text: string): string {
  return /^[\w.+:@-]*$/.test(text)
    ? text
    : encodeURIComponent(text.toWellFormed()).replace(/%2B|%3A|%40/g, decodeURIComponent);
}

/** Leaves only what RFC 3986 calls unreserved. */
export function encodeStrictly(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function isAddressOrPrefix(id: string): boolean {
  const [, address = "", length = "0"] = /^([^/%]+)(?:\/(0|[1-9]\d*))?$/.exec(id) ?? [];
  const version = isIP(address);
  return version !== 0 && Number(length) <= (version === 4 ? 32 : 128);
}
