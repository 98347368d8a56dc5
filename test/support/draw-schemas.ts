import fc from "fast-check";
import { mapValues } from "../../runtime/base/json.js";
import { ref } from "./contracts.js";
import type { SchemaCase } from "./schema-verdicts.js";

/** Schemas with values to try. `isExact` keeps to the rules that a type can express: docs/schemas.md lists the others. */
export function drawCases(seed: number, numRuns: number, isExact: boolean) {
  const names = ["a", "b", "x-c"];
  const named: Record<string, unknown> = {};
  const refer = (schema: unknown) => {
    const name = `S${Object.keys(named).length}`;
    named[name] = schema;
    return ref(name);
  };
  const maybeNamed = (schema: fc.Arbitrary<object>) => fc.oneof(schema, schema.map(refer));
  const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 1, maxLength: 2 });
  const some = (model: Record<string, fc.Arbitrary<unknown>>, requiredKeys: string[] = []) =>
    fc.record(model, { requiredKeys, noNullPrototype: true });
  const byName = (item: fc.Arbitrary<unknown>) => some(Object.fromEntries(names.map((name) => [name, item])));
  const typeOf = (type: string) => fc.constantFrom<unknown>(type, type, [type, "null"], [type, "boolean"]);
  const rarely = <T>(item: fc.Arbitrary<T>) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, item);
  const inexact = (model: Record<string, fc.Arbitrary<unknown>>) => (isExact ? {} : mapValues(model, rarely));

  const scalarValue = fc.constantFrom("s", "t", 1, 2, true, null);
  const scalar: fc.Arbitrary<object> = fc.oneof(
    some({ type: fc.oneof(typeOf("string"), typeOf("number")), nullable: rarely(fc.constant(true)) }, ["type"]),
    some({ type: typeOf("string"), enum: few(scalarValue) }, ["enum"]),
    some({ const: scalarValue }, ["const"]),
  );
  const array = some(
    {
      type: typeOf("array"),
      prefixItems: few(scalar),
      items: fc.oneof(scalar, fc.boolean()),
      minItems: rarely(fc.constant(1)),
    },
    ["type", "prefixItems"],
  );
  const composed = (own: Record<string, fc.Arbitrary<unknown>>, part: fc.Arbitrary<object>) => {
    const parts = rarely(few(maybeNamed(part)));
    const $ref = rarely(part.map((each) => refer(each).$ref));
    return some({ ...own, $ref, allOf: parts, anyOf: parts, ...inexact({ oneOf: parts }) }, ["type"]);
  };
  const field = maybeNamed(fc.oneof(scalar, scalar, array, composed({ type: typeOf("string") }, scalar)));
  const marked = fc.tuple(field, rarely(fc.constant(true))).map(([schema, readOnly]) => ({ ...schema, readOnly }));
  const fields = {
    // TypeScript refuses an object that shares no field with a type whose fields are all optional.
    properties: byName(marked).map((each) => ({ ...each, shared: true })),
    required: fc.subarray(names, { maxLength: 2 }),
    patternProperties: rarely(some({ "^x-": scalar }, ["^x-"])),
    ...inexact({ additionalProperties: fc.oneof(scalar, fc.boolean()), unevaluatedProperties: scalar }),
  };
  const part = fc.oneof(
    some({ ...fields, type: typeOf("object") }),
    some({ type: typeOf("object"), additionalProperties: scalar }, ["type"]),
  );
  const record = composed(
    { ...fields, type: typeOf("object") },
    fc.oneof(part, composed({ type: typeOf("object") }, part)),
  );

  const list = fc.array(scalarValue, { maxLength: 3 });
  const recordValue = byName(fc.oneof({ weight: 4, arbitrary: scalarValue }, list)).map((each) => ({
    ...each,
    shared: "s",
  }));
  const draw = (schema: fc.Arbitrary<unknown>, value: fc.Arbitrary<unknown>) =>
    fc.record({ schema, values: fc.array(value, { minLength: 100, maxLength: 100 }) });
  const anyCase = fc.oneof(
    { weight: 3, arbitrary: draw(maybeNamed(record), fc.oneof({ weight: 8, arbitrary: recordValue }, scalarValue)) },
    draw(field, fc.oneof(scalarValue, list)),
  );
  const cases = JSON.parse(JSON.stringify(fc.sample(anyCase, { seed, numRuns }))) as SchemaCase[];
  return { cases, named };
}
