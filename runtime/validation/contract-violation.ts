import { describeViolation, type Violation } from "./violation.js";

/** A handler produced something that the contract does not allow. The message is for the log. */
export class ContractViolation extends Error {
  /** As it was released, since an `onError` may tell it from other errors by this. */
  override readonly name = "ContractBreach";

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
