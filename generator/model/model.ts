import type { User } from "../../common/input/user.js";
import type { Contract, DialectName } from "../../runtime/contract/contract.js";

/** With every path absolute. */
export interface Config {
  openapi: string[];
  asyncapi: string[];
  overlay: string[];
  dialect?: DialectName;
  fixtures?: string;
  populate?: number;
  live?: boolean;
  ldapSuffix?: string;
  handlers?: string;
  users?: User[];
  out: string;
  standalone?: boolean;
  allowRemoteRefs?: boolean;
}

export interface Model {
  contract: Contract;
  /** The documents as one OpenAPI 3.1 document that agrees with the contract, as JSON for openapi-typescript. */
  typesDocument: () => string;
}
