import { describeViolation, type Violation } from "../validation/violation.js";

/** Throw it from a handler to answer with a status and the dialect's error body, declared or not. */
export class HttpError extends Error {
  override readonly name: string = "HttpError";

  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

/** A refusal with the dialect's own name for it, such as `NOT_ALLOWED`. */
export class CodedError extends HttpError {
  constructor(
    status: number,
    readonly code: string,
    message: string,
    headers?: Readonly<Record<string, string>>,
  ) {
    super(status, message, headers);
  }
}

/** RFC 6750 */
export class InsufficientScope extends HttpError {
  constructor(readonly scopes: string[]) {
    const list = scopes.join(" ");
    super(403, `The token needs the scope ${list}`, {
      "www-authenticate": `Bearer error="insufficient_scope", scope="${list.replace(/[^ !#-[\]-~]/g, "")}"`,
    });
  }
}

export function notImplemented(handlerName: string): HttpError {
  return new HttpError(501, `${handlerName} is not implemented`);
}

/** A part of a request breaks its schema. */
export class InvalidRequest extends HttpError {
  constructor(
    subject: string,
    readonly violation: Violation,
  ) {
    super(400, describeViolation(subject, violation));
  }
}

export function missingFromRequest(subject: string): InvalidRequest {
  return new InvalidRequest(subject, { path: [], keyword: "required", problem: "is required" });
}

/** A handler produced something that the contract does not allow. The message is for the log. */
export class ContractViolation extends Error {
  override readonly name = "ContractViolation";

  constructor(
    message: string,
    /** Names the field but shows no value, so the client may see it. */
    readonly publicMessage: string = message,
  ) {
    super(message);
  }

  static of(what: string, subject: string, violation: Violation): ContractViolation {
    const field = describeViolation(subject, { ...violation, problem: `breaks the contract (${violation.keyword})` });
    return new ContractViolation(`${what}: ${describeViolation(subject, violation)}`, `${what}: ${field}`);
  }
}
