import type { Channel } from "../../runtime/contract/contract.js";
import { refTo } from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import { describeViolation } from "../../runtime/validation/violation.js";
import type { Cursor } from "../documents/cursor.js";
import type { Reading } from "./reading.js";

/** One warning stands for all. A response's examples are checked only when the mock wants one, to keep start-up short. */
export function warnOfBadExample(channels: Map<Channel, Cursor>, { registry, documents }: Reading): void {
  // A copy, so that what is compiled now is not taken for the finished model's.
  const validator = Validator.for({ ...registry.finish() }, "response");
  for (const [{ messages }, place] of channels) {
    for (const { schemaName, examples = [] } of messages) {
      const schema = refTo(schemaName);
      const violation = examples.map((example) => validator.check(schema, example)).find(Boolean);
      if (!violation) continue;
      return documents.warn(
        place,
        `an example breaks its own schema: ${describeViolation("payload", violation)}. No such example is used as data.`,
      );
    }
  }
}
