// The mock writes a comma within a name as \2C, so every comma here separates two names.

export function parentOf(dn: string): string {
  const comma = dn.indexOf(",");
  return comma < 0 ? "" : dn.slice(comma + 1);
}

export interface Rename {
  from: string;
  to: string;
}

/** Where an entry is after a rename, which may be its own or an ancestor's. */
export function renamed(dn: string, { from, to }: Rename): string {
  return dn === from || dn.endsWith(`,${from}`) ? dn.slice(0, -from.length) + to : dn;
}

export function renameKeys<Value>(map: Map<string, Value>, rename: Rename): void {
  for (const [dn, value] of [...map]) {
    const next = renamed(dn, rename);
    if (next === dn) continue;
    map.delete(dn);
    map.set(next, value);
  }
}
