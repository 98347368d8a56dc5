import type { Operation } from "../../runtime/contract/contract.js";
import { declaredResponse } from "../../runtime/contract/media.js";

/** A lone `default` describes success, and so stands for no error. */
export function declaresErrors({ responses }: Operation): boolean {
  return Object.keys(responses).some((key) => key !== "default");
}

export function declaresError(operation: Operation, status: number): boolean {
  return declaresErrors(operation) && declaredResponse(operation, status) !== undefined;
}
