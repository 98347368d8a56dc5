import { isObject } from "../../runtime/base/json.js";
import { rdnOf } from "../state/directory/dn.js";
import { childrenOf, dnTextOf, locate, type Located } from "../state/directory/entry.js";
import { Refusal } from "../state/directory/refusal.js";
import { parseDn } from "../state/ldap/codec/parse-dn.js";
import { EntryWriter } from "../state/ldap/model/entry-writer.js";
import { readFreeForm } from "../state/ldap/model/free-form.js";
import type { LdapModel } from "../state/ldap/model/ldap-model.js";
import type { RecordWriter } from "../state/resources/record-writer.js";
import type { Destination } from "./control-types.js";

/** `to` is the DN of the new parent, and `id` the new RDN or its value alone. It resolves to the new DN. */
export function moveEntry(model: LdapModel, dn: string, { to, id }: Destination): Promise<string> {
  return model.store.write((records) => {
    const { entry } = model.get(dn);
    const name = parseDn(entry.rdn.text)[0]?.[0]?.[0] ?? "";
    const given = String(id ?? entry.rdn.text);
    const newRdn = given.includes("=") ? given : rdnOf([name, given]).text;
    new EntryWriter(model, records).perform({ type: "modifyDn", dn, newRdn, newSuperior: to, deletesOldRdn: true });
    return dnTextOf(locate(entry.node) as Located);
  });
}

/** Each attribute has one value or a list, and a value is text or `{ base64 }`. */
export function replaceEntry(model: LdapModel, dn: string, given: Record<string, unknown>): Promise<void> {
  const lists = Object.entries(given).map(([name, values]) => [name, [values].flat()] as const);
  const isValue = (value: unknown): boolean => typeof (isObject(value) ? value.base64 : value) === "string";
  const [faulty] = lists.find(([, values]) => !values.every(isValue)) ?? [];
  if (faulty !== undefined) throw new Refusal("invalid", `${faulty} must be a list of texts`);
  const attributes = readFreeForm(Object.fromEntries(lists)).filter(({ values }) => values.length > 0);
  return model.store.write((records) => new EntryWriter(model, records).replace(model.get(dn), attributes));
}

export function removeEntry(records: RecordWriter, target: Located): void {
  if (!target.parent) throw new Refusal("invalid", "The suffix stays");
  for (const child of childrenOf(target)) removeEntry(records, child);
  records.transaction.remove(target);
}
