import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { callers, hasScopesFor, requireScopes } from "../../edges/http/caller.js";
import type { Resource } from "../../state/resources/resource.js";

/** What a caller's token allows in a collection that the request's own operation does not stand for (R13, R16). */
export class Scopes {
  constructor(readonly contract: Contract) {}

  usesOf(resource: Resource, request: HttpRequest): string[] {
    return (["read", "write"] as const).filter((use) => this.#allows(this.#operationFor(use, resource), request));
  }

  requireWrite(resource: Resource, request: HttpRequest): void {
    const operation = this.#operationFor("write", resource);
    if (!this.#allows(operation, request))
      requireScopes(callers.get(request), Object.values(operation?.security[0] ?? {}).flat());
  }

  #allows(operation: Operation | undefined, request: HttpRequest): boolean {
    return !operation || hasScopesFor(operation, callers.get(request));
  }

  #operationFor(use: "read" | "write", { collection: { operations } }: Resource): Operation | undefined {
    const wanted = use === "read" ? (operations.list ?? operations.read) : (operations.replace ?? operations.create);
    return this.contract.operations.find(({ name }) => name === wanted);
  }
}
