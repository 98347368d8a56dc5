import type { Contract } from "../contract/contract.js";
import { refTo } from "../contract/schema.js";
import { Validator } from "./validator.js";
import { describeViolation } from "./violation.js";

export interface MessageValidator<Payload> {
  /** By it a client finds the validator of a message. */
  readonly schemaName?: string;
  is(value: unknown): value is Payload;
  /** The value itself, or a `TypeError` that names the field at fault. */
  parse(value: unknown): Payload;
}

export function messageValidator<Payload>({ schemas }: Contract, schemaName: string): MessageValidator<Payload> {
  const schema = refTo(schemaName);
  return {
    schemaName,
    is: (value): value is Payload => !Validator.for(schemas, "response").check(schema, value),
    parse: (value) => {
      const violation = Validator.for(schemas, "response").check(schema, value);
      if (violation) throw new TypeError(`Not a valid ${schemaName}: ${describeViolation("payload", violation)}`);
      return value as Payload;
    },
  };
}
