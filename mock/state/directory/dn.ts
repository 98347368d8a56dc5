export interface Rdn {
  /** As RFC 4514 writes it. */
  readonly text: string;
  /** Equal for two RDNs that name the same entry. */
  readonly key: string;
}

/** The RDNs from just below the suffix down to an entry. The suffix itself is the empty list. */
export type Dn = readonly Rdn[];

/** `normal` is the value as its attribute compares it, where that is not exactly. */
export type Assertion = readonly [type: string, value: string, normal?: string];

export function rdnOf(...assertions: Assertion[]): Rdn {
  const parts: Rdn[] = [];
  for (const assertion of assertions) {
    const part = simpleRdn(assertion);
    if (assertions.length === 1) return part;
    // Each read of a record with a compound id comes here, and `sort` takes longer than all the rest.
    let at = parts.length;
    for (let above; (above = at > 0 && parts[at - 1]) && above.key > part.key; at--) parts[at] = above;
    parts[at] = part;
  }
  const text = parts.map((part) => part.text).join("+");
  const key = parts.map((part) => part.key).join("+");
  return { text, key: key === text ? text : key };
}

function simpleRdn([type, value, normal = value]: Assertion): Rdn {
  const lowerType = type.toLowerCase();
  const escaped = escapeValue(value);
  const text = `${type}=${escaped}`;
  if (normal !== value) return { text, key: `${lowerType}=${escapeValue(normal)}` };
  return { text, key: lowerType === type ? text : `${lowerType}=${escaped}` };
}

/** How LDAP compares text that ignores case: runs of spaces count as one, too. */
export function foldCase(value: string): string {
  return value.normalize("NFKC").toLowerCase().replace(/ +/g, " ").trim();
}

function escapeValue(value: string): string {
  if (/^[\w.:@/-]*$/.test(value)) return value;
  return value.replace(
    /["+,;<=>\\]|[^ -\uffff]|^[ #]| $/g,
    (special) => `\\${special.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}

export function formatDn(dn: Dn, suffix: string): string {
  return dn.reduce((parent, rdn) => `${rdn.text},${parent}`, suffix);
}

/** Whether `dn` is `base` or lies below it. */
export function isWithin(dn: Dn, base: Dn): boolean {
  return dn.length >= base.length && base.every((rdn, index) => rdn.key === dn[index]?.key);
}

export function keysOf(dn: Dn): string[] {
  return dn.map((rdn) => rdn.key);
}
