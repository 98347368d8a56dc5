// What the generated client sends, the generated server accepts, and the handler gets the same value.
import fc from "fast-check";
import { expect, test } from "vitest";
import { connect } from "../support/connect.js";
import { object, openapi, text } from "../support/contracts.js";

const seed = Number(process.env.LIVESPEC_FUZZ_SEED ?? 1);

interface Shape {
  schema: any;
  values: fc.Arbitrary<unknown>;
}

const awkward = [...'aZ09 ,.;=&+%/?#|[]"\\:é€😀\n'];
/** `without` are the characters that a style has no way to escape. */
const texts = (without = "", minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...awkward.filter((each) => !without.includes(each))), minLength, maxLength: 6 });

function scalars(strings: fc.Arbitrary<string>): fc.Arbitrary<Shape> {
  return fc.constantFrom<Shape>(
    { schema: text, values: strings },
    { schema: { type: "integer" }, values: fc.integer() },
    { schema: { type: "number" }, values: fc.double({ noNaN: true, noDefaultInfinity: true }).map((each) => each + 0) },
    { schema: { type: "boolean" }, values: fc.boolean() },
    { schema: { enum: ["a", 1, false] }, values: fc.constantFrom("a", 1, false) },
    { schema: { type: ["integer", "null"] }, values: fc.option(fc.integer()) },
    {
      schema: { oneOf: [{ ...text, format: "uuid" }, { type: "integer" }, { type: "boolean" }] },
      values: fc.oneof(fc.uuid(), fc.integer(), fc.boolean()),
    },
  );
}

const listsOf = (items: fc.Arbitrary<Shape>, minLength = 1) =>
  items.map(({ schema, values }): Shape => ({
    schema: { type: "array", items: schema },
    values: fc.array(values, { minLength, maxLength: 3 }),
  }));

const objectsOf = (fields: fc.Arbitrary<Shape>, prefix = "") =>
  fc.tuple(fields, fields).map(([a, b]): Shape => ({
    schema: object({ [`${prefix}a`]: a.schema, [`${prefix}b`]: b.schema }, [`${prefix}a`, `${prefix}b`]),
    values: fc.record({ [`${prefix}a`]: a.values, [`${prefix}b`]: b.values }, { noNullPrototype: true }),
  }));

const styles = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form"],
};

function styled(location: keyof typeof styles, prefix = "") {
  return fc.tuple(fc.constantFrom(...styles[location]), fc.boolean()).chain(([style, explode]) => {
    const inHeader = location === "header" ? " ,=%€😀\n" : "";
    const strings = texts(({ spaceDelimited: " ", pipeDelimited: "|" }[style] ?? "") + inHeader, 1);
    // A URL drops a segment of dots.
    const item = scalars(location === "path" ? strings.filter((each) => !/^\.+$/.test(each)) : strings);
    const nested = fc.oneof(item, listsOf(item), objectsOf(item));
    const shapes =
      style === "deepObject"
        ? [objectsOf(nested), listsOf(nested), objectsOf(listsOf(objectsOf(item)))]
        : [listsOf(item, location === "query" ? 0 : 1), ...(location === "header" ? [] : [listsOf(nested)])];
    if (!/Delimited|deep/.test(style)) shapes.push(item as any, objectsOf(item, prefix));
    return fc.oneof(...shapes).map((shape) => ({ ...shape, style, explode }));
  });
}

/** Draws definitions, serves them all as one contract, and sends each some values. */
async function roundTrip(draws: { operation: object; path?: string; inputs: fc.Arbitrary<object> }[]) {
  const paths = draws.map(({ operation, path = "" }, index) => [
    `/o${index}${path}`,
    {
      post: {
        operationId: `o${index}`,
        ...operation,
        responses: { 204: { description: "" }, 400: { description: "" } },
      },
    },
  ]);
  const { client, seen } = await connect(openapi(Object.fromEntries(paths)));
  for (const [index, { operation, inputs }] of draws.entries()) {
    for (const input of fc.sample(inputs, { seed: seed + index, numRuns: 4 })) {
      const { status, body } = await client[`o${index}`](input);
      const context = `seed ${seed}: ${JSON.stringify({ operation, input, answer: body })}`;
      expect(status, context).toBe(204);
      for (const [key, sent] of Object.entries(input))
        expect(await plain(seen.at(-1)[key]), context).toEqual(await plain(sent));
    }
  }
}

async function plain(value: any): Promise<unknown> {
  if (value instanceof File) return [value.name, value.type, [...new Uint8Array(await value.arrayBuffer())]];
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return Promise.all(value.map(plain));
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, each]) => [key, await plain(each)])),
  );
}

const anything = fc.oneof(
  scalars(texts()),
  listsOf(objectsOf(scalars(texts())), 0),
  objectsOf(listsOf(scalars(texts()), 0)),
);

test.for(Object.keys(styles) as (keyof typeof styles)[])("parameters in the %s", async (location) => {
  const key = { header: "headers", cookie: "httpCookies" }[location as string] ?? location;
  const byStyle = styled(location).map(({ values, ...definition }) => ({ definition, values }));
  const byContent = anything.map(({ schema, values }) => ({
    definition: { content: { "application/json": { schema } } },
    values,
  }));
  const definitions = fc.oneof({ arbitrary: byStyle, weight: 6 }, { arbitrary: byContent, weight: 1 });
  await roundTrip(
    fc.sample(definitions, { seed, numRuns: 60 }).map(({ definition, values }) => ({
      operation: { parameters: [{ name: "p", in: location, required: true, ...definition }] },
      path: location === "path" ? "/{p}" : "",
      inputs: values.map((p) => ({ [key]: { p } })),
    })),
  );
});

const files: Shape = {
  schema: { ...text, format: "binary" },
  values: fc
    .tuple(fc.uint8Array({ maxLength: 8 }), texts("\n%", 1), fc.constantFrom("image/png", "application/json"))
    .map(([bytes, name, type]) => new File([bytes], name, { type })),
};

test.for(["application/x-www-form-urlencoded", "multipart/form-data"])("the fields of %s", async (type) => {
  const isMultipart = type.startsWith("multi");
  const item = scalars(texts("", 1));
  const unstyled = fc.oneof(
    anything,
    listsOf(item, 0),
    listsOf(listsOf(item)),
    ...(isMultipart ? [fc.constant(files), listsOf(fc.constant(files))] : []),
  );
  const fieldNamed = (name: string) =>
    fc.oneof(
      unstyled.map((shape) => ({ ...shape, encoding: undefined })),
      fc
        .oneof(item, objectsOf(item), listsOf(item))
        .map((shape) => ({ ...shape, encoding: { contentType: "application/json" } })),
      styled("query", name)
        // A part has no escapes, so a comma in it can only be a delimiter.
        .filter(({ style, explode }) => !isMultipart || explode || style === "deepObject")
        .map(({ style, explode, ...shape }) => ({ ...shape, encoding: { style, explode } })),
    );
  await roundTrip(
    fc.sample(fc.tuple(fieldNamed("x"), fieldNamed("y")), { seed, numRuns: 60 }).map(([x, y]) => {
      const schema = object({ x: x.schema, y: y.schema }, ["x", "y"]);
      return {
        operation: {
          requestBody: { required: true, content: { [type]: { schema, encoding: { x: x.encoding, y: y.encoding } } } },
        },
        inputs: fc.record({ body: fc.record({ x: x.values, y: y.values }) }),
      };
    }),
  );
});
