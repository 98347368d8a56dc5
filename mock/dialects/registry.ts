import type { DialectName } from "../../runtime/contract/contract.js";
import type { DialectModule } from "./dialect.js";

/** Each is loaded only when it is used, to keep start-up short. */
export const dialects: Record<DialectName, () => Promise<DialectModule>> = {
  subman: () => import("./subman/subman-dialect.js"),
  semp: () => import("./semp/semp-dialect.js"),
  ditto: () => import("./ditto/ditto-dialect.js"),
  rest: () => import("./rest/rest-dialect.js"),
};
