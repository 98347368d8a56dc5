import type { DialectName } from "../../runtime/contract/contract.js";
import type { Dialect } from "./dialect.js";

/** In the order in which they are tried. They load on demand, since a cached contract needs only their names. */
export const dialects: Record<DialectName, () => Promise<{ dialect: Dialect }>> = {
  subman: () => import("./subman/subman-dialect.js"),
  semp: () => import("./semp/semp-dialect.js"),
  ditto: () => import("./ditto/ditto-dialect.js"),
  rest: () => import("./rest/rest-dialect.js"),
};

/** For a contract that no other recognises. */
export const generalDialect: DialectName = "rest";

export function dialectNames(): DialectName[] {
  return Object.keys(dialects) as DialectName[];
}
