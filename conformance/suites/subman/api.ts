import { preview } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Contract, Operation } from "../../../runtime/contract/contract.js";
import { declaredResponse } from "../../../runtime/contract/media.js";
import type { Rule } from "../../results/report.js";
import { CannotRun, Deviation } from "../../results/verdicts.js";
import type { Session } from "../../runner/session.js";
import { isSuccess, type Reply } from "../../wire/connection.js";
import { type Conformity, judgeBody } from "../../wire/contract-judge.js";
import { rules } from "./rules.js";

/** Statuses that speak of the caller and not of the request. */
const denials = [401, 403, 429];

export function findOperation(contract: Contract, collection: Collection, role: CollectionRole): Operation | undefined {
  return contract.operations.find(({ name }) => name === collection.operations[role]);
}

export function findRename({ operations }: Contract): Operation | undefined {
  return operations.find(({ method, path }) => method === "POST" && path === "/rename");
}

export function requireAccess(status: number): void {
  if (denials.includes(status)) throw new CannotRun(`the server turned the caller away with ${status}`);
}

/** Calls the contract's operations, and holds every successful answer against the contract. */
export class Api {
  constructor(
    readonly contract: Contract,
    readonly session: Session,
  ) {}

  async call(operation: Operation | undefined, path: string, body?: unknown, touches?: string[]): Promise<Reply> {
    if (!operation) throw new CannotRun("the contract lacks an operation that the check needs");
    const reply = await this.session.send({ method: operation.method, path, body, touches });
    if (isSuccess(reply.status)) this.#judge(operation, path, reply);
    return reply;
  }

  /** Fails the check for a broken schema, and remarks on undeclared fields. */
  accept({ problem, undeclared }: Conformity, subject: string, streams?: string[]): void {
    const expected = `${subject} to match its schema`;
    if (undeclared) this.session.remark("contract/fields", { rule: rules.knownFields, expected, actual: undeclared });
    if (problem) throw new Deviation({ rule: rules.schema, expected, actual: problem, streams });
  }

  #judge(operation: Operation, path: string, { status, headers, text }: Reply): void {
    const subject = `the answer to ${operation.method} ${path}`;
    if (!declaredResponse(operation, status)) {
      const expected = `${subject} to have a declared status`;
      this.session.remark("contract/status", { rule: rules.schema, expected, actual: `status ${status}` });
    }
    const conformity = judgeBody(this.contract, operation, {
      status,
      text,
      contentType: headers["content-type"] ?? "",
    });
    if (operation.method === "GET") return this.accept(conformity, subject);
    // The vendor leaves open what a write answers with, and no check depends on it.
    const actual = conformity.problem ?? conformity.undeclared;
    const expected = `${subject} to match its schema`;
    if (actual) this.session.remark("contract/write-body", { rule: rules.writeBody, expected, actual });
  }
}

export function expectSuccess({ status, text }: Reply, request: string, rule: Rule): void {
  requireAccess(status);
  if (isSuccess(status)) return;
  throw new Deviation({ rule, expected: `${request} to succeed`, actual: `status ${status}, ${preview(text)}` });
}
