import { maxBodyDepth } from "../base/json-limits.js";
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

/** 499 is what proxies log for a request whose connection is gone. */
export function clientLeft(reason: string): HttpError {
  return new HttpError(499, reason);
}

export function leftEarly(): HttpError {
  return clientLeft("The client left before its body was complete");
}

export function bodyTooLarge(limit: number): HttpError {
  return new HttpError(413, `body is over ${limit} bytes`, { connection: "close" });
}

export function tooDeep(): HttpError {
  return new HttpError(400, `body is nested over ${maxBodyDepth} levels deep`);
}

export function notImplemented(handlerName: string): HttpError {
  return new HttpError(501, `${handlerName} is not implemented`);
}

/** A part of a request breaks its schema. */
export class InvalidRequest extends HttpError {
  constructor(
    readonly subject: string,
    readonly violation: Violation,
  ) {
    super(400, describeViolation(subject, violation));
  }
}

export function missingFromRequest(subject: string): InvalidRequest {
  return new InvalidRequest(subject, { path: [], keyword: "required", problem: "is required" });
}
