import { dnOf, locate, type Located } from "../../../state/directory/entry.js";
import { Refusal, type RefusalKind } from "../../../state/directory/refusal.js";
import { LdapError, resultCodes } from "../../../state/ldap/codec/ldap-error.js";
import { oids } from "../../../state/ldap/codec/oids.js";
import type { WriteRequest } from "../../../state/ldap/codec/requests.js";
import type { Result } from "../../../state/ldap/codec/responses.js";
import { EntryWriter } from "../../../state/ldap/model/entry-writer.js";
import type { LdapModel } from "../../../state/ldap/model/ldap-model.js";
import { isServerDn } from "../../../state/ldap/model/server-entries.js";
import { checkAssertion } from "./assertion.js";
import type { Operation } from "./operation.js";
import { entryReader } from "./read-entry.js";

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

export async function write(request: WriteRequest, operation: Operation): Promise<Result> {
  const { service, session, controls } = operation;
  const { model } = service;
  if (!session.isAdmin && !changesOwnPassword(request, operation)) {
    throw new LdapError(
      session.boundDn === "" ? "strongerAuthRequired" : "insufficientAccessRights",
      `bind as ${model.store.directory.adminDn} to write`,
    );
  }
  if (request.type !== "add" && isServerDn(request.dn, model))
    throw new LdapError("unwillingToPerform", "the root DSE and the schema cannot be changed");
  const [readBefore, readAfter] = [oids.preRead, oids.postRead].map((oid) => entryReader(oid, operation));
  const isPermissive = controls.some(({ oid }) => oid === oids.permissiveModify);
  const { before, after } = await commit(model, (writer) => {
    const target = request.type !== "add" && (readBefore ?? readAfter) ? model.get(request.dn) : undefined;
    const before = target && readBefore?.(target);
    if (request.type !== "add") checkAssertion(request.dn, operation);
    writer.perform(request, { isPermissive });
    // An add asserts on the new entry, which is rolled back if that fails.
    if (request.type === "add") checkAssertion(request.dn, operation);
    return { before, after: readAfter && (target ? locate(target.entry.node) : model.get(request.dn)) };
  });
  // An upstream gives an entry its own UUID and times, so the stored one is read.
  const stored = (located: Located): Located => model.store.directory.find(dnOf(located)) ?? located;
  const answers = [before, after && readAfter?.(stored(after))];
  return { code: resultCodes.success, controls: answers.filter((control) => control !== undefined) };
}

function changesOwnPassword(request: WriteRequest, { service: { model }, session }: Operation): boolean {
  return (
    request.type === "modify" &&
    session.boundDn !== "" &&
    model.normalDn(request.dn) === model.normalDn(session.boundDn) &&
    request.modifications.every(({ name }) => model.types.get(name).key === "userpassword")
  );
}

/** All or nothing, with a refusal put in LDAP's terms. */
export async function commit<T>(model: LdapModel, steps: (writer: EntryWriter) => T): Promise<T> {
  try {
    return await model.store.write((records) => steps(new EntryWriter(model, records)));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new LdapError(resultsByKeyword[error.keyword ?? ""] ?? resultsByKind[error.kind], error.message);
  }
}
