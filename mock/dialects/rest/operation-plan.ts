import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { Operation, ResponseSpec } from "../../../runtime/contract/contract.js";
import { successOf } from "../../../runtime/contract/media.js";

/** What is the same for every request to an operation. */
export interface OperationPlan {
  status: number;
  response: ResponseSpec | undefined;
  /** For a new record and a changed one, where the operation has a choice. */
  createdStatus: number;
  changedStatus: number;
  outputs: [path: string, source: string][];
}

export const planOf = memoizeByObject((operation: Operation): OperationPlan => {
  const { status, response } = successOf(operation);
  const other = Object.keys(operation.responses).find((key) => /^2\d\d$/.test(key) && key !== "201");
  return {
    status,
    response,
    createdStatus: 201 in operation.responses ? 201 : status,
    changedStatus: other === undefined ? status : Number(other),
    outputs: Object.entries(operation.outputs ?? {}),
  };
});
