import type { Operation } from "../../../runtime/contract/contract.js";
import { readCollections } from "../../inference/collections/read-collections.js";
import { inferEvents } from "../../inference/events/infer-events.js";
import { inferBehaviour } from "../../inference/infer-behaviour.js";
import type { Reading } from "../../model/reading.js";
import type { Dialect } from "../dialect.js";

/** Any contract. All that it does follows from the rules of `inference/`. */
export const dialect: Dialect = {
  complete(draft, reading) {
    const collections = readCollections(draft, reading);
    inferBehaviour({ ...draft, collections }, reading.findings, (...what) => descriptionOf(reading, ...what));
    inferEvents({ ...draft, collections }, reading);
    return { collections };
  },
};

/** The Contract does not carry descriptions. */
function descriptionOf({ openapi, findings }: Reading, operation: Operation, parameter?: string): string {
  const { holders } = findings.ofOperation(operation);
  const described =
    parameter === undefined
      ? holders[0]
      : [...holders, openapi.root.at(["paths", operation.path])]
          .flatMap((holder) => holder.get("parameters").items())
          .map((each) => openapi.deref(each))
          .find((each) => each.get("name").value === parameter);
  const { value } = described?.get("description") ?? {};
  return typeof value === "string" ? value : "";
}
