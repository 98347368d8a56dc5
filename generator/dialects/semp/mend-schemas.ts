import type { Mender } from "../mender.js";

/** Extensions that say nothing about how the API behaves (S29). */
const unused = /^x-(configSync|complexConfigSync|type$|sensitive$)/;

/** The vendor spells out every extension on every attribute, which would triple the size of the model. */
export function mendAttributes(mender: Mender): void {
  for (const schema of mender.all) {
    for (const [keyword, value] of Object.entries(schema)) {
      if (!keyword.startsWith("x-") || keyword === "x-default") continue;
      const isEmpty = value === false || (Array.isArray(value) && value.length === 0);
      if (isEmpty || unused.test(keyword)) Reflect.deleteProperty(schema, keyword);
    }
    if (schema["x-writeOnly"]) schema.writeOnly = true;
  }
}
