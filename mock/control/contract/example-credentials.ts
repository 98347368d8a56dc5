import { getOwn } from "../../../runtime/base/json.js";
import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import type { Accounts } from "../../auth/accounts.js";

export type ExampleCredentials = Partial<Record<"header" | "query" | "cookie", Record<string, string>>>;

/** What meets an operation's security requirement. A password is never given out, so a token is preferred. */
export async function credentialsFor(
  { security }: Operation,
  contract: Contract,
  accounts: Accounts,
): Promise<ExampleCredentials> {
  const alternatives = security.map((names) =>
    Object.keys(names).flatMap((name) => getOwn(contract.securitySchemes, name) ?? []),
  );
  const isBasic = ({ scheme }: { scheme?: string }): boolean => scheme?.toLowerCase() === "basic";
  const credentials: ExampleCredentials = {};
  for (const scheme of alternatives.find((schemes) => !schemes.some(isBasic)) ?? alternatives[0] ?? []) {
    const { token } = await accounts.issueToken({}, contract);
    const authorization = isBasic(scheme) ? `Basic ${accounts.users[0]?.name ?? "admin"}:PASSWORD` : `Bearer ${token}`;
    const location = scheme.in === "query" || scheme.in === "cookie" ? scheme.in : "header";
    const value = scheme.type === "apiKey" ? { [scheme.name ?? ""]: token } : { Authorization: authorization };
    credentials[location] = { ...credentials[location], ...value };
  }
  return credentials;
}
