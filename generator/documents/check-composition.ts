import { formatCount } from "../../common/input/input-limits.js";
import type { Schema } from "../../runtime/contract/schema.js";
import { contractLimits } from "./contract-limits.js";
import { Cursor } from "./cursor.js";
import { sameValueParts } from "./resolve-unions.js";

/** What applies to one value by way of a schema, in the terms of the limits. */
interface Extent {
  chain: number;
  extended: number;
  composed: number;
}

const single: Extent = { chain: 0, extended: 1, composed: 1 };

/** Refuses a schema that no validator could finish: one that applies by way of itself, or of too many others. */
export function checkComposition(schemas: Record<string, Schema>): void {
  const names = new Map(Object.entries(schemas).map(([name, schema]) => [schema, name]));
  const extents = new Map<Schema, Extent>();
  const open: Schema[] = [];

  const fail = (candidates: Schema[], cause: string): never => {
    const schema = candidates.find((each) => names.has(each) && Cursor.of(each as object));
    const place = schema && Cursor.of(schema as object);
    if (!place) throw new TypeError(`A schema that no document holds ${cause}`);
    return place.fail(`the schema ${names.get(schema) ?? ""} ${cause}`);
  };
  const tooLong = `is made of a chain of more than ${contractLimits.chain} references, which is the limit.`;

  const measure = (schema: Schema, links: number): Extent => {
    if (typeof schema === "boolean") return single;
    const known = extents.get(schema);
    if (known) return known;
    if (open.includes(schema))
      fail(open.slice(open.indexOf(schema)), "is made of itself, so no value could be checked against it.");
    if (links > contractLimits.chain) fail(open, tooLong);

    open.push(schema);
    const extent = { ...single };
    const branches = new Set([...(schema.oneOf ?? []), ...(schema.anyOf ?? [])]);
    for (const part of sameValueParts(schema, schemas)) {
      const link = names.has(part) ? 1 : 0;
      const { chain, extended, composed } = measure(part, links + link);
      extent.chain = Math.max(extent.chain, chain + link);
      extent.extended += branches.has(part) ? 0 : extended;
      extent.composed += composed;
    }
    if (extent.chain > contractLimits.chain) fail(open.toReversed(), tooLong);
    for (const [limit, keywords] of [
      ["extended", "$ref and allOf"],
      ["composed", "$ref, allOf, oneOf and anyOf"],
    ] as const) {
      if (extent[limit] <= contractLimits[limit]) continue;
      const count = formatCount(contractLimits[limit]);
      fail(open.toReversed(), `is made of more than ${count} schemas through ${keywords}, which is the limit.`);
    }
    open.pop();
    extents.set(schema, extent);
    return extent;
  };
  for (const schema of names.keys()) measure(schema, 0);
}
