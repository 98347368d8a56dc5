import { readCollections } from "../../inference/collections/read-collections.js";
import { inferBehaviour } from "../../inference/infer-behaviour.js";
import type { Dialect } from "../dialect.js";

/** Any contract. All that it does follows from the rules of `inference/`. */
export const dialect: Dialect = {
  complete(draft, reading) {
    const collections = readCollections(draft, reading);
    inferBehaviour({ ...draft, collections }, reading.findings, (operation, name) => {
      const { openapi, findings } = reading;
      const holders = [...findings.ofOperation(operation).holders, openapi.root.at(["paths", operation.path])];
      const declared = holders.flatMap((holder) => holder.get("parameters").items()).map((each) => openapi.deref(each));
      return (
        declared
          .find((each) => each.get("name").value === name)
          ?.get("description")
          .optionalText() ?? ""
      );
    });
    return { collections };
  },
};
