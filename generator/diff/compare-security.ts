import type { Cursor } from "../documents/cursor.js";
import type { Both, Sender } from "./change.js";
import { both, type Scope } from "./scope.js";
import type { Exchange, Version } from "./version.js";

interface Credential {
  name: string;
  /** Equal for two schemes that take the same credentials, whatever they are called. */
  kind: string;
  scopes: string[];
  scheme: Cursor;
}

/** Whoever calls with one of the sets of credentials that it knows must still be let in. */
export function compareSecurity(
  exchanges: Both<Exchange>,
  versions: Both<Version>,
  caller: Sender,
  scope: Scope,
): void {
  const ways = both(exchanges, (each, age) => waysInto(each, versions[age]));
  const lostOf = (given: Credential[][], wanted: Credential[][]): Credential[][] =>
    given.filter((held) => !wanted.some((needed) => needed.every((each) => held.some((own) => suffices(own, each)))));
  const [lost, gained] = [lostOf(ways.old, ways.new), lostOf(ways.new, ways.old)];
  if (lost.length + gained.length > 0) {
    const { place } = exchanges.new;
    const own = place.get("security");
    const words = both(ways, describe);
    const kinds = both(ways, (each) => [...new Set(each.flat().map(({ kind }) => kind))].sort().join(", "));
    const text =
      words.old === words.new
        ? `changed from ${kinds.old} to ${kinds.new}`
        : `changed from ${words.old} to ${words.new}`;
    const cause =
      words.old === words.new ? ways.new.flat()[0]?.scheme : own.exists ? own : versions.new.root.get("security");
    const verdict = (caller === "client" ? lost : gained).length > 0 ? "breaking" : "compatible";
    scope
      .within("security")
      .reportShared(verdict, words.old === words.new ? kinds.new : words.new, text, cause?.exists ? cause : place);
  }
  for (const old of caller === "client" ? ways.old.flat() : []) {
    const alike = ways.new.flat().filter(({ kind }) => kind === old.kind);
    const now = alike.find(({ name }) => name === old.name) ?? (alike.length === 1 ? alike[0] : undefined);
    if (now) compareFlows({ old: old.scheme, new: now.scheme }, scope.within(`security ${now.name}`));
  }
}

function waysInto({ security }: Exchange, { root, deref }: Version): Credential[][] {
  return (security.length > 0 ? security : [{}]).map((way: Record<string, string[]>) =>
    Object.entries(way).map(([name, scopes]) => {
      const scheme = deref(root.at(["components", "securitySchemes", name]));
      return { name, kind: kindOf(scheme) ?? name, scopes, scheme };
    }),
  );
}

function kindOf(scheme: Cursor): string | undefined {
  const [type, location, name = "", http = ""] = ["type", "in", "name", "scheme"].map((key) =>
    scheme.get(key).optionalText(),
  );
  if (type === "http") return `http ${http.toLowerCase()}`;
  return type === "apiKey" ? `apiKey in ${location ?? ""} ${location === "header" ? name.toLowerCase() : name}` : type;
}

function suffices(held: Credential, needed: Credential): boolean {
  return held.kind === needed.kind && needed.scopes.every((scope) => held.scopes.includes(scope));
}

function describe(ways: Credential[][]): string {
  const nameOf = ({ name, scopes }: Credential): string =>
    scopes.length > 0 ? `${name} (${scopes.toSorted().join(", ")})` : name;
  return ways
    .map((way) => way.map(nameOf).sort().join(" and ") || "none")
    .sort()
    .join(" or ");
}

/** How a client gets its token. */
function compareFlows(schemes: Both<Cursor>, scope: Scope): void {
  const compareUrl = (holders: Both<Cursor>, key: string, own: Scope): void => {
    const { old, new: now } = both(holders, (holder) => holder.get(key).value);
    if (typeof old === "string" && typeof now === "string" && old !== now)
      own.reportShared(
        "possibly-breaking",
        `${key} ${now}`,
        `changed ${key} from ${old} to ${now}`,
        holders.new.get(key),
      );
  };
  compareUrl(schemes, "openIdConnectUrl", scope);
  for (const [name, old] of schemes.old
    .get("flows")
    .entries()
    .filter(([key]) => !key.startsWith("x-"))) {
    const [now, own] = [schemes.new.at(["flows", name]), scope.within(`flow ${name}`)];
    if (!now.exists) own.removed(old);
    for (const key of ["authorizationUrl", "tokenUrl", "refreshUrl"]) compareUrl({ old, new: now }, key, own);
  }
}
