import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mapValues } from "../../runtime/base/json.js";
import { mapSubschemas } from "../../runtime/contract/schema.js";
import { json, openapi, ref } from "../support/contracts.js";
import { diffOf, done } from "./diff-of.js";

const seeds = Number(process.env.LIVESPEC_SEEDS ?? 1);
const options = (numRuns: number) => ({ seed: 20, numRuns: numRuns * seeds, endOnFailure: true });

const text = { type: "string" };
const pair = { type: "object", properties: { p: text, q: text } };
const list = { type: "array", items: { type: "integer" } };
const tagged = (tag: string) => ({ type: "object", required: ["tag"], properties: { tag: { const: tag } } });
const narrowed = (wide: object, more: object) => [wide, { ...wide, ...more }];

/** A schema, and one that allows strictly less. */
const narrowings = [
  ...[{ minLength: 2 }, { maxLength: 9 }, { pattern: "^[a-f]+$" }, { enum: ["a", "b"] }, { const: "a" }]
    .concat({ not: { const: "root" } } as never)
    .map((more) => narrowed(text, more)),
  narrowed({ ...text, maxLength: 300 }, { maxLength: 299 }),
  narrowed({ ...text, pattern: "^[a-z]{2,8}$" }, { pattern: "^[a-z]{2,7}$" }),
  narrowed({ ...text, pattern: "^[a-z0-9_]+$" }, { pattern: "^[a-z0-9]+$" }),
  narrowed({ enum: ["a", "b", 3] }, { enum: ["a", "b"] }),
  narrowed({ type: ["string", "null"] }, text),
  narrowed({ type: "boolean" }, { const: true }),
  ...[{ type: "integer" }, { minimum: 0 }, { exclusiveMaximum: 7.5 }, { multipleOf: 0.25 }].map((more) =>
    narrowed({ type: "number" }, more),
  ),
  [
    { type: "number", maximum: 5 },
    { type: "number", exclusiveMaximum: 5 },
  ],
  narrowed({ type: "integer", minimum: 10, multipleOf: 5 }, { minimum: 11 }),
  narrowed({ type: "integer", multipleOf: 2 }, { multipleOf: 4 }),
  ...[{ minItems: 1 }, { maxItems: 3 }, { uniqueItems: true }, { contains: { const: 7 } }]
    .concat({ prefixItems: [{ type: "integer", minimum: 1 }] } as never)
    .map((more) => narrowed(list, more)),
  narrowed({ ...list, contains: { minimum: 5 } }, { maxContains: 2 }),
  narrowed({ type: "array", prefixItems: [text] }, { unevaluatedItems: false }),
  ...[
    { required: ["p"] },
    { required: ["r"], properties: { ...pair.properties, r: text } },
    { additionalProperties: false },
    { unevaluatedProperties: text },
    { minProperties: 1 },
    { maxProperties: 1 },
    { propertyNames: { maxLength: 1 } },
    { patternProperties: { "^x-": text } },
    { dependentRequired: { p: ["q"] } },
    { dependentSchemas: { p: { properties: { q: { maxLength: 2 } } } } },
    { if: { required: ["p"], properties: { p: { const: "on" } } }, then: { required: ["q"] } },
    { if: { required: ["p"] }, else: { required: ["q"] } },
    { not: { required: ["p", "q"] } },
    { oneOf: [{ required: ["p"] }, { required: ["q"] }] },
  ].map((more) => narrowed(pair, more)),
  narrowed(
    { ...pair, if: { properties: { p: { const: "on" }, q: { const: "on" } } }, then: { minProperties: 1 } },
    { else: { maxProperties: 1 } },
  ),
  [{ anyOf: [text, list, pair] }, { anyOf: [pair, text] }],
  [{ oneOf: ["a", "b", "c"].map(tagged) }, { oneOf: ["c", "a"].map(tagged) }],
  [{ anyOf: [{ type: "integer" }, { type: "number" }] }, { oneOf: [{ type: "integer" }, { type: "number" }] }],
];

/** Ways to put a schema inside another, where its values still matter. `name` makes a component of one. */
const holders: ((inner: any, name: (make: (self: object) => object) => object) => object)[] = [
  (inner) => ({ type: "object", properties: { id: text, inner } }),
  (inner) => ({ type: "object", required: ["id", "inner"], properties: { id: { ...text, minLength: 3 }, inner } }),
  (inner) => ({ type: "object", properties: { "a/b c": inner }, additionalProperties: false }),
  (inner) => ({ type: "object", additionalProperties: inner }),
  (inner) => ({ type: ["array", "null"], items: inner, minItems: 2 }),
  (inner) => ({ type: "array", prefixItems: [text, inner] }),
  (inner) => ({ allOf: [tagged("all"), { properties: { inner } }] }),
  (inner) => ({ oneOf: [tagged("x"), { allOf: [tagged("y"), { properties: { inner } }] }] }),
  (inner) => ({ anyOf: [{ type: "null" }, { type: "object", properties: { inner } }] }),
  (inner, name) => name(() => inner),
  (inner, name) => name((self) => ({ type: "object", properties: { next: self, inner } })),
];

type Api = { body: any; schemas: Record<string, any> };

function build(leaf: object, path: number[]): Api {
  const schemas: Record<string, object> = {};
  const name = (make: (self: object) => object) => {
    const key = `S${Object.keys(schemas).length}`;
    schemas[key] = make(ref(key));
    return ref(key);
  };
  return { body: path.reduce((inner, index) => holders[index](inner, name), leaf), schemas };
}

function rewrite({ body, schemas }: Api, change: (schema: any) => any): Api {
  const visit = (schema: any): any => (typeof schema === "boolean" ? schema : change(mapSubschemas(schema, visit)));
  return { body: visit(body), schemas: mapValues(schemas, visit) };
}

const reversed = (object: object) => Object.fromEntries(Object.entries(object).reverse());

/** None of these changes what a schema allows. */
const rewordings: ((api: Api) => Api)[] = [
  (api) => rewrite(api, (schema) => ({ ...schema, description: "Now with words", title: "T", "x-owner": "us" })),
  (api) =>
    rewrite(api, (schema) =>
      mapValues<any, any>(reversed(schema), (value, key) =>
        /^(enum|required|anyOf|oneOf|allOf|type)$/.test(key) && Array.isArray(value)
          ? value.toReversed()
          : key === "properties"
            ? reversed(value)
            : value,
      ),
    ),
  (api) => {
    const moved: Record<string, object> = {};
    const prefix = `M${Object.keys(api.schemas).length}_`;
    const { body, schemas } = rewrite(api, (schema) => {
      const key = prefix + Object.keys(moved).length;
      moved[key] = schema;
      return ref(key);
    });
    return { body, schemas: { ...schemas, ...moved } };
  },
  (api) => {
    const { body, schemas } = rewrite(api, (schema) =>
      schema.$ref ? { ...schema, $ref: `${schema.$ref}New` } : schema,
    );
    return { body, schemas: Object.fromEntries(Object.entries(schemas).map(([key, each]) => [`${key}New`, each])) };
  },
  (api) => rewrite(api, (schema) => ({ allOf: [schema] })),
  (api) =>
    rewrite(api, ({ required, ...rest }) =>
      required ? { ...rest, allOf: [...(rest.allOf ?? []), { required }] } : rest,
    ),
  (api) =>
    rewrite(api, ({ type, ...rest }) =>
      Array.isArray(type) ? { anyOf: type.map((each) => ({ ...rest, type: each })) } : { type, ...rest },
    ),
  (api) =>
    rewrite(api, ({ enum: values, ...rest }) =>
      values ? { ...rest, oneOf: values.map((value: unknown) => ({ const: value })) } : rest,
    ),
];

const sites = {
  request: {
    clientSends: true,
    paths: (schema: unknown) => ({ "/a": { post: { requestBody: json(schema), responses: done } } }),
  },
  response: {
    clientSends: false,
    paths: (schema: unknown) => ({ "/a": { get: { responses: { 200: json(schema) } } } }),
  },
  callback: {
    clientSends: false,
    paths: (schema: unknown) => {
      const callbacks = { done: { "{$request.query.url}": { post: { requestBody: json(schema), responses: done } } } };
      return { "/a": { post: { responses: done, callbacks } } };
    },
  },
};

const draws = {
  path: fc.array(fc.nat(holders.length - 1), { maxLength: 3 }),
  reworded: fc.uniqueArray(fc.nat(rewordings.length - 1), { maxLength: 3 }),
  site: fc.constantFrom<keyof typeof sites>("request", "request", "response", "callback"),
};
const reword = (api: Api, indexes: number[]) => indexes.reduce((each, index) => rewordings[index](each), api);
const documentOf = ({ body, schemas }: Api, site: keyof typeof sites) => openapi(sites[site].paths(body), schemas);

/** Plain Ajv on the document's own text, so that livespec does not vouch for itself. */
const ajv = new Ajv2020({ strict: false, validateSchema: false, logger: false });
const accepts = ({ body, schemas }: Api, value: unknown) =>
  ajv.validate({ allOf: [body], components: { schemas } }, value);

test.for(narrowings.map(([wide, narrow]) => [JSON.stringify(narrow), wide, narrow] as const))(
  "a change to or from %s breaks with a real witness one way, and not the other way",
  async ([name, wide, narrow]) => {
    const property = fc.asyncProperty(fc.record(draws), async ({ path, reworded, site }) => {
      const [loose, strict] = [build(wide, path), reword(build(narrow, path), reworded)];
      const [first, second] = sites[site].clientSends ? [loose, strict] : [strict, loose];
      const breaking = await diffOf(documentOf(first, site), documentOf(second, site));
      const proven = breaking.changes.filter(({ verdict }) => verdict === "breaking");
      expect(proven, JSON.stringify(breaking.changes)).not.toEqual([]);
      for (const { witness } of proven)
        expect([accepts(loose, witness), accepts(strict, witness)]).toEqual([true, false]);

      const harmless = await diffOf(documentOf(second, site), documentOf(first, site));
      // The other way, a new required field is one that is removed.
      expect(harmless.changes.filter(({ breaking, message }) => breaking && !/\br was removed/.test(message))).toEqual(
        [],
      );
    });
    await fc.assert(property, { ...options(3), seed: name.length + name.charCodeAt(name.length - 4) });
  },
);

test("no rewording is a change", async () => {
  const leaf = fc.constantFrom(...narrowings.flat());
  const property = fc.asyncProperty(leaf, fc.record(draws), async (schema, { path, reworded, site }) => {
    const api = build(schema, path);
    const { changes } = await diffOf(documentOf(api, site), documentOf(reword(api, reworded), site));
    expect(changes).toEqual([]);
  });
  await fc.assert(property, options(100));
});

test("a new optional field of an open object breaks nothing", async () => {
  const property = fc.asyncProperty(fc.record(draws), async ({ path, reworded, site }) => {
    const grown = reword(build({ ...pair, properties: { ...pair.properties, r: tagged("r") } }, path), reworded);
    const { changes } = await diffOf(documentOf(build(pair, path), site), documentOf(grown, site));
    expect(changes).toMatchObject([{ breaking: false, message: expect.stringMatching(/\br was added/) }]);
  });
  await fc.assert(property, options(20));
});
