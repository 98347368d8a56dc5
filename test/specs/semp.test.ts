import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { repoRoot } from "../support/project.js";
import { operationsOf, sempApis, vendorDocument } from "../support/semp-vendor.js";

const documents = Object.fromEntries(
  sempApis.map((api) => [api, parse(readFileSync(join(repoRoot, `specs/semp/${api}.yaml`), "utf8"))]),
);
const attributesOf = (api: string) =>
  Object.entries<any>(documents[api].components.schemas).flatMap(([owner, { properties }]) =>
    Object.entries<any>(properties).map(([name, schema]) => ({ owner, name, schema, siblings: properties })),
  );

test("each default is valid, and each rule names attributes that are there", () => {
  const ajv = new Ajv2020({ strict: false, validateFormats: false, unicodeRegExp: false });
  for (const { owner, name, schema, siblings } of attributesOf("config")) {
    if ("x-default" in schema) expect(ajv.validate(schema, schema["x-default"]), `${owner}.${name}`).toBe(true);
    const others = ["x-requires", "x-conflicts", "x-requiresDisable", "x-autoDisable"].flatMap(
      (key) => schema[key] ?? [],
    );
    expect(Object.keys(siblings)).toEqual(expect.arrayContaining(others));
  }
});

test.for(sempApis)("%s agrees with the vendor's file on all that it declares", (api, context) => {
  const vendor = vendorDocument(context, api);
  const signatures = (document: any) =>
    operationsOf(document).map(({ method, path, operationId }) => `${method} ${path} ${operationId}`);
  expect(signatures(vendor)).toEqual(expect.arrayContaining(signatures(documents[api])));
  for (const { owner, name, schema } of attributesOf(api)) {
    const theirs = vendor.definitions[owner].properties[name];
    // The vendor's monitor file marks identifying attributes in prose alone.
    const marks = api === "monitor" ? { "x-identifying": true, "x-identifyingDirect": true } : {};
    expect(theirs, `${owner}.${name}`).toBeDefined();
    if (!schema.$ref && !schema.items) expect({ ...marks, ...theirs }, `${owner}.${name}`).toMatchObject(schema);
  }
});
