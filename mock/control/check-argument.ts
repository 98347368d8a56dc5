import { InputError } from "../../common/input/input-error.js";
import { contract } from "../../generated/control/contract.js";
import { toJson } from "../../runtime/base/exact-json.js";
import { refTo, type Schema } from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import { describeViolation } from "../../runtime/validation/violation.js";

export const faultSchema: Schema = refTo("Fault");

export const emissionSchema: Schema = refTo("Emission");

export const tokenOptionsSchema: Schema = {
  type: "object",
  additionalProperties: false,
  properties: {
    scopes: { type: "array", items: { type: "string" } },
    subject: { type: "string" },
    expiresIn: { type: "number" },
  },
};

/** The routes validate their input. A method may be called from JavaScript, where no types have. */
export function checkArgument(name: string, value: unknown, schema: Schema): void {
  const violation = Validator.for(contract.schemas, "request").check(schema, JSON.parse(toJson(value ?? null)));
  if (violation) throw new InputError(`${describeViolation(name, violation)}.`);
}
