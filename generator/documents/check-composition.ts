import { formatCount } from "../../common/input/input-limits.js";
import { refName, type Schema, type SchemaObject } from "../../runtime/contract/schema.js";
import { contractLimits } from "./contract-limits.js";
import { Cursor } from "./cursor.js";
import { failAtLimit, type Problems } from "./problems.js";
import { sameValueParts } from "./resolve-unions.js";

/** What applies to one value by way of a schema, in the terms of the limits. */
interface Extent {
  chain: number;
  extended: number;
  composed: number;
}

const single: Extent = { chain: 0, extended: 1, composed: 1 };

/** No validator could finish a schema that applies by way of itself, which is cut, or of too many others, which is refused. */
export function checkComposition(schemas: Record<string, Schema>, problems: Problems): void {
  // A cut may hide another ring from the same pass.
  while (measureAll(schemas, problems) > 0);
}

/** Gives the number of rings that it cut. */
function measureAll(schemas: Record<string, Schema>, problems: Problems): number {
  const names = new Map(Object.entries(schemas).map(([name, schema]) => [schema, name]));
  const extents = new Map<Schema, Extent>();
  const open: SchemaObject[] = [];
  let cuts = 0;

  const fail = (candidates: Schema[], cause: string): never => {
    const schema = candidates.find((each) => names.has(each) && Cursor.of(each as object));
    const place = schema && Cursor.of(schema as object);
    if (!place) throw new TypeError(`A schema that no document holds ${cause}`);
    return failAtLimit(place, `the schema ${names.get(schema) ?? ""} ${cause}`);
  };
  const tooLong = `is made of a chain of more than ${contractLimits.chain} references, which is the limit.`;

  const measure = (schema: Schema, links: number): Extent => {
    if (typeof schema === "boolean") return single;
    const known = extents.get(schema);
    if (known) return known;
    if (open.includes(schema)) {
      cuts++;
      cutRing(open.slice(open.indexOf(schema)), schemas, problems);
      return single;
    }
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
  return cuts;
}

/** Takes one reference out of a ring. A branch of a union is the last choice, and then matches nothing. */
function cutRing(ring: SchemaObject[], schemas: Record<string, Schema>, problems: Problems): void {
  const isLink = ({ $ref }: SchemaObject, index: number): boolean =>
    $ref !== undefined && schemas[refName($ref)] === ring[(index + 1) % ring.length];
  const branches = new Set(ring.flatMap(({ oneOf = [], anyOf = [] }) => [...oneOf, ...anyOf]));
  const parts = (schema: SchemaObject, index: number): boolean =>
    sameValueParts(schema, schemas).includes(ring[(index + 1) % ring.length] ?? false);
  const links = ring.filter(isLink);
  const link = links.findLast((each) => !branches.has(each)) ?? links.at(-1);
  // An earlier cut may have opened this ring too.
  if (link?.$ref === undefined || !ring.every(parts)) return;
  const place = [link, ...ring].map((each) => Cursor.of(each)).find(Boolean);
  if (place)
    problems.warn(place, `the schema "${refName(link.$ref)}" is made of itself, so this reference to it is left out.`);
  delete link.$ref;
  if (branches.has(link)) link.not = {};
}
