import { globalLevels, type User } from "../../../common/input/user.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection } from "../../../runtime/contract/contract.js";
import type { Resource } from "../../state/resources/resource.js";
import type { Levels } from "./attribute.js";
import type { Identity } from "./call.js";
import { refuse } from "./refuse.js";
import type { Route } from "./route.js";

const rankOf = (level: string | undefined): number => globalLevels.findIndex((each) => each === level);

/** What one user may do on one route (S33, S34). */
export class Access {
  /** Such as `vpn`, where the route lies in one. */
  readonly #scope: string | undefined;

  constructor(
    readonly user: User,
    private readonly route: Route,
    private readonly collections: readonly Collection[],
  ) {
    this.#scope = topOf(route.resource ?? route.owner)?.collection.accessScope;
  }

  get globalLevel(): string {
    return this.user.access?.global ?? "none";
  }

  /** A global level brings the same level in every record of a scope. */
  levelIn(scope: string, id: string | undefined): string {
    const { access = {} } = this.user;
    const granted = getOwn(access, `${scope}/${id ?? ""}`) ?? getOwn(access, scope) ?? "none";
    const implied = ["read-write", "read-only"].find((level) => rankOf(this.globalLevel) >= rankOf(level)) ?? "none";
    return rankOf(granted) > rankOf(implied) ? granted : implied;
  }

  /** `fallback` is the level needed where the document names none, as the monitor API's does not. */
  allows(levels: Levels, fallback: string, identity: Identity): boolean {
    if (this.globalLevel === "admin") return true;
    return (levels ?? this.#usual(fallback)).some((needed) => {
      const [scope = "", level] = needed.split("/");
      const id = scope === this.#scope ? Object.values(identity)[0] : this.#idNamedIn(identity, scope);
      return rankOf(scope === "global" ? this.globalLevel : this.levelIn(scope, id)) >= rankOf(level);
    });
  }

  require(levels: Levels, fallback: string, identity: Identity, what: string): void {
    if (this.allows(levels, fallback, identity)) return;
    const needed = (levels ?? this.#usual(fallback)).join(" or ");
    refuse("UNAUTHORIZED", `${this.user.name} may not ${what}: that needs the access level ${needed}`);
  }

  /** An action on the whole broker may name a scope's record among its arguments. */
  #idNamedIn(identity: Identity, scope: string): string | undefined {
    const scopes = this.collections.find(({ accessScope }) => accessScope === scope);
    return scopes && getOwn(identity, scopes.id.field);
  }

  #usual(level: string): string[] {
    return [/^\/about(\/|$)/.test(this.route.path) ? "global/none" : `${this.#scope ?? "global"}/${level}`];
  }
}

/** Whoever may read any attribute of an object may see that it is there. */
export function levelsToRead(route: Route): Levels {
  return anyOf(route, "readLevels");
}

export function levelsToChange(route: Route): Levels {
  return anyOf(route, "writeLevels");
}

function anyOf({ attributes }: Route, kind: "readLevels" | "writeLevels"): Levels {
  const levels = new Set([...attributes.values()].flatMap((attribute) => attribute[kind] ?? []));
  return levels.size > 0 ? [...levels] : undefined;
}

function topOf(resource: Resource | undefined): Resource | undefined {
  return resource?.parent ? topOf(resource.parent) : resource;
}
