import { Refusal, type RefusalKind } from "../../../state/directory/refusal.js";
import { LdapError, type resultCodes } from "../../../state/ldap/codec/ldap-error.js";
import type { WriteRequest } from "../../../state/ldap/codec/requests.js";
import { EntryWriter } from "../../../state/ldap/model/entry-writer.js";
import type { Operation } from "./operation.js";

type ResultName = keyof typeof resultCodes;

const resultsByKind: Record<RefusalKind, ResultName> = {
  invalid: "constraintViolation",
  missing: "noSuchObject",
  exists: "entryAlreadyExists",
  hasChildren: "notAllowedOnNonLeaf",
  builtIn: "unwillingToPerform",
  inUse: "constraintViolation",
  unavailable: "unavailable",
};

const resultsByKeyword: Record<string, ResultName> = {
  required: "objectClassViolation",
  additionalProperties: "objectClassViolation",
  unevaluatedProperties: "objectClassViolation",
  type: "invalidAttributeSyntax",
  format: "invalidAttributeSyntax",
};

export async function write(request: WriteRequest, { service: { model }, session }: Operation): Promise<void> {
  if (!session.isAdmin) {
    throw new LdapError(
      session.boundDn === "" ? "strongerAuthRequired" : "insufficientAccessRights",
      `bind as ${model.store.directory.adminDn} to write`,
    );
  }
  try {
    await model.store.write((records) => new EntryWriter(model, records).perform(request));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new LdapError(resultsByKeyword[error.keyword ?? ""] ?? resultsByKind[error.kind], error.message);
  }
}
