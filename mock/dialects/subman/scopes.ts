import type { FastifyRequest } from "fastify";
import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import type { Accounts } from "../../auth/accounts.js";
import { hasScopesFor, requireScopes } from "../../auth/enforce-security.js";
import type { Resource } from "../../state/resources/resource.js";

/** What a caller's token allows in a collection that the request's own operation does not stand for (R13, R16). */
export class Scopes {
  constructor(
    readonly contract: Contract,
    private readonly accounts: Accounts | undefined,
  ) {}

  usesOf(resource: Resource, request: FastifyRequest): string[] {
    return (["read", "write"] as const).filter((use) => this.#allows(this.#operationFor(use, resource), request));
  }

  requireWrite(resource: Resource, request: FastifyRequest): void {
    const operation = this.#operationFor("write", resource);
    if (!this.#allows(operation, request))
      requireScopes(this.accounts?.callerOf(request), Object.values(operation?.security[0] ?? {}).flat());
  }

  #allows(operation: Operation | undefined, request: FastifyRequest): boolean {
    return !operation || hasScopesFor(operation, this.accounts?.callerOf(request));
  }

  #operationFor(use: "read" | "write", { collection: { operations } }: Resource): Operation | undefined {
    const wanted = use === "read" ? (operations.list ?? operations.read) : (operations.replace ?? operations.create);
    return this.contract.operations.find(({ name }) => name === wanted);
  }
}
