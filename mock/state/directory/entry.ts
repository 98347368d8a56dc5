import type { Dn, Rdn } from "./dn.js";

/** JSON values, which nothing changes once they are stored. */
export type Attributes = Readonly<Record<string, unknown>>;

const kind = Symbol("kind");

/** Marks attributes as LDAP's own, each a list of values, and not as a contract's record. */
export function asFreeForm(attributes: Attributes): Attributes {
  return { ...attributes, [kind]: "freeForm" };
}

/** Marks a record that breaks its contract, which only an upstream can hold. */
export function asInvalid(attributes: Attributes): Attributes {
  return { ...attributes, [kind]: "invalid" };
}

export function isFreeForm(attributes: Attributes): boolean {
  return Reflect.get(attributes, kind) === "freeForm";
}

export function isValidRecord(attributes: Attributes): boolean {
  return !(kind in attributes);
}

/** A change sequence number: microseconds since 1970, and greater for each write than for the one before. */
export type Csn = number;

/** What stays the same through every change, rename and move of an entry. */
export interface Node {
  /** Only the suffix's ever changes, when it becomes the replica of an upstream's. */
  uuid: string;
  /** Also the order of a replay. */
  readonly created: Csn;
  /** Undefined once it is deleted. */
  current: Entry | undefined;
  /** By RDN key. Most entries have none, and do not pay for a map. */
  children: Children | undefined;
}

export type Children = Pick<Map<string, Node>, "get" | "delete" | "size"> & {
  set(key: string, node: Node): unknown;
  values(): Iterable<Node>;
};

/** One state of an entry. A write makes a new one, so the log and a running replay can hold on to the old. */
export interface Entry {
  readonly node: Node;
  readonly parent: Node | undefined;
  readonly rdn: Rdn;
  readonly attributes: Attributes;
  readonly csn: Csn;
  /** When it got this parent and RDN. */
  readonly placed: Csn;
  /** When it was last written. In a replica that is before `csn`, if the write arrived late. */
  readonly modified: Csn;
}

/** An entry with its ancestors, all as they were at one moment. Entries hold no DN, so a rename touches only one. */
export interface Located {
  readonly entry: Entry;
  readonly parent: Located | undefined;
}

export function dnOf(located: Located): Dn {
  const rdns: Rdn[] = [];
  for (let each = located; each.parent; each = each.parent) rdns.push(each.entry.rdn);
  return rdns.reverse();
}

/** The whole DN. The top entry has the suffix in place of an RDN. */
export function dnTextOf({ entry, parent }: Located): string {
  return parent ? `${entry.rdn.text},${dnTextOf(parent)}` : entry.rdn.text;
}

/** Where a node is now, unless it is deleted. */
export function locate({ current: entry }: Node): Located | undefined {
  return entry && { entry, parent: entry.parent && locate(entry.parent) };
}

/** Whether neither the entry nor any above it has changed since. */
export function isCurrent({ entry, parent }: Located): boolean {
  return entry.node.current === entry && (!parent || isCurrent(parent));
}

export function isSameState(a: Located | undefined, b: Located | undefined): boolean {
  return a === b || (a?.entry === b?.entry && isSameState(a?.parent, b?.parent));
}

export function childrenOf(parent: Located): Located[] {
  return currentChildren(parent.entry.node).map((entry) => ({ entry, parent }));
}

export function currentChildren({ children }: Node): Entry[] {
  const entries: Entry[] = [];
  for (const { current } of children?.values() ?? []) if (current) entries.push(current);
  return entries;
}

/** `YYYYMMDDHHMMSSZ` */
export function generalizedTime(csn: Csn): string {
  return new Date(csn / 1000).toISOString().replace(/[-:T]|\.\d+/g, "");
}
