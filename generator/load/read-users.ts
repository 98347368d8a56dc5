import { globalLevels, scopedLevels, type User } from "../../common/input/user.js";
import type { Cursor } from "../documents/cursor.js";

export const userKeys = ["name", "password", "token", "scopes", "access"];

/** The `users` key of `livespec.yaml`. */
export function readUsers(list: Cursor): User[] {
  const names = new Set<string>();
  return list.items().map((user) => {
    user.allowKeys(userKeys);
    const name = user.get("name").text();
    if (names.has(name)) user.get("name").fail(`the user "${name}" is listed twice.`);
    names.add(name);
    const [scopes, access] = [user.get("scopes"), user.get("access")];
    const levels = access
      .entries()
      .map(([scope, level]) => [scope, level.oneOf(scope === "global" ? globalLevels : scopedLevels)] as const);
    return {
      name,
      password: user.get("password").optionalText(),
      token: user.get("token").optionalText(),
      scopes: scopes.exists ? scopes.items().map((scope) => scope.text()) : undefined,
      access: access.exists ? Object.fromEntries(levels) : undefined,
    };
  });
}
