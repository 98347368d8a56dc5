import { InputError } from "../../../../common/input/input-error.js";
import { defaultSuffix, type Suffix } from "../../directory/directory.js";
import { foldCase, rdnOf } from "../../directory/dn.js";
import { LdapError } from "../codec/ldap-error.js";
import type { LdifEntry } from "../codec/ldif.js";
import { parseDn, type RdnPairs } from "../codec/parse-dn.js";
import { storeFreeForm } from "./free-form.js";

const maxSuffixLength = 1024;

/** The classes that the standard schemas have for an entry of each name. */
const classesByName = new Map([
  ["dc", ["dcObject", "organization"]],
  ["o", ["organization"]],
  ["ou", ["organizationalUnit"]],
  ["c", ["country"]],
  ["l", ["locality"]],
  ["cn", ["organizationalRole"]],
]);

export function suffixNamed(text: string | undefined): Suffix {
  if (text === undefined) return defaultSuffix;
  const refuse = (cause: string): never => {
    throw new InputError(`The LDAP suffix must be a DN such as dc=acme,dc=test, but ${cause}.`);
  };
  if (typeof text !== "string") refuse("it is no text");
  if (text.length > maxSuffixLength) refuse(`it has more than ${maxSuffixLength} characters`);
  const rdns = readDn(text, (message) => refuse(`it is an ${message}`));
  return rdns.length > 0 ? suffixOf(rdns) : refuse("it is empty");
}

/** The top of an LDIF file's entries: the domain or organisation above them all, whether or not the file has it. */
export function suffixAbove(entries: readonly LdifEntry[], file: string): Suffix {
  let shared: RdnPairs[] | undefined;
  let shortest = Infinity;
  for (const { dn, line } of entries) {
    const refuse = (cause: string): never => {
      throw new InputError(`${cause}.`, { file, line });
    };
    const rdns = readDn(dn, refuse);
    const earlier = shared ?? rdns;
    let length = 0;
    while (length < earlier.length && isSameRdn(earlier.at(-1 - length), rdns.at(-1 - length))) length++;
    if (rdns.length === 0) refuse("an entry needs a DN");
    if (length === 0) refuse(`${dn} has no suffix in common with ${textOf(earlier)}, and a mock serves one suffix`);
    shared = earlier.slice(-length);
    shortest = Math.min(shortest, rdns.length);
  }
  if (!shared) return defaultSuffix;
  const isBranch = shortest === shared.length && shortest > 1 && !/^(dc|o|c)$/i.test(shared[0]?.[0]?.[0] ?? "");
  return suffixOf(isBranch ? shared.slice(1) : shared);
}

function suffixOf(rdns: RdnPairs[]): Suffix {
  const [own = []] = rdns;
  const [name = "", value = ""] = own[0] ?? [];
  const classes = classesByName.get(name.toLowerCase()) ?? ["extensibleObject"];
  const attributes = [
    { name: "objectClass", values: ["top", ...classes] },
    ...own.map(([type, text]) => ({ name: type.toLowerCase(), values: [text] })),
    ...(classes.includes("dcObject") ? [{ name: "o", values: [value] }] : []),
  ];
  return { dn: textOf(rdns), attributes: storeFreeForm(attributes) };
}

function readDn(text: string, refuse: (message: string) => never): RdnPairs[] {
  try {
    return parseDn(text);
  } catch (error) {
    if (error instanceof LdapError) refuse(error.message);
    throw error;
  }
}

function isSameRdn(left: RdnPairs = [], right: RdnPairs = []): boolean {
  return foldCase(textOf([left])) === foldCase(textOf([right]));
}

function textOf(rdns: RdnPairs[]): string {
  return rdns.map((pairs) => rdnOf(...pairs.map(([name, value]) => [name.toLowerCase(), value] as const)).text).join();
}
