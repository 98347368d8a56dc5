import type { SempStatus } from "../../../runtime/dialects/semp/conventions.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import { Refusal, type RefusalKind } from "../../state/directory/refusal.js";

export function refuse(status: SempStatus, description: string): never {
  throw new CodedError(400, status, description);
}

const statuses: Record<RefusalKind, SempStatus> = {
  invalid: "INVALID_PARAMETER",
  missing: "NOT_FOUND",
  exists: "ALREADY_EXISTS",
  hasChildren: "NOT_ALLOWED",
  builtIn: "NOT_ALLOWED",
  inUse: "CONFIGDB_OBJECT_DEPENDENCY",
  unavailable: "FAIL",
};

export function inSempTerms(error: unknown): unknown {
  if (!(error instanceof Refusal)) return error;
  return new CodedError(error.kind === "unavailable" ? 503 : 400, statuses[error.kind], error.message);
}
