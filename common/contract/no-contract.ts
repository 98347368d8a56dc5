import type { Contract } from "../../runtime/contract/contract.js";
import { contractRevision } from "../../runtime/contract/upgrade-contract.js";

/** Stands in where there is only a directory: for the mock of an LDIF file, and for `verify --ldap` alone. */
export const noContract: Contract = {
  revision: contractRevision,
  title: "LDAP",
  version: "",
  dialect: "rest",
  servers: [],
  basePath: "",
  operations: [],
  channels: [],
  collections: [],
  schemas: {},
  securitySchemes: {},
};
