import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import type { TestContext } from "vitest";
import { corpusFile } from "./outside.js";

export const sempApis = ["config", "monitor", "action"] as const;

export function vendorFile(context: TestContext, api: string) {
  const folder = corpusFile(context, `semp-${api}`);
  return join(folder, readdirSync(folder)[0]!);
}

export const vendorDocument = (context: TestContext, api: string) =>
  JSON.parse(readFileSync(vendorFile(context, api), "utf8"));

export const operationsOf = (document: any): any[] =>
  Object.entries<any>(document.paths).flatMap(([path, item]) =>
    Object.entries<any>(item)
      .filter(([key]) => key !== "parameters")
      .map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );

/** Plain Ajv on the vendor's definitions, closed so that an undeclared or write-only attribute is a fault. */
function responseChecker({ definitions }: any) {
  const ajv = new Ajv({
    strict: false,
    validateFormats: false,
    unicodeRegExp: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  const closed = Object.entries<any>(definitions).map(([name, schema]) => {
    const readable = Object.entries<any>(schema.properties ?? {}).filter(([, property]) => !property["x-writeOnly"]);
    return [name, { ...schema, properties: Object.fromEntries(readable), additionalProperties: false }];
  });
  ajv.addSchema({ definitions: Object.fromEntries(closed) }, "vendor", undefined, false);
  return (operation: any, status: number | undefined, body: unknown) => {
    const { schema } = operation.responses[String(status)] ?? operation.responses.default;
    const validate = ajv.getSchema(`vendor${schema.$ref}`)!;
    return validate(body) ? undefined : JSON.stringify(validate.errors);
  };
}

/** Values for the attributes that "x1" does not suit. */
const samples: Record<string, string> = {
  clientConnectExceptionAddress: "192.0.2.0/24",
  receiverAclConnectExceptionAddress: "192.0.2.0/24",
  kerberosRealmName: "@EXAMPLE.ORG",
  replicationGroupMsgId: "rmid1:00000-00000000000-00000000-00000001",
};
const sampleOf = (name: string, { type, enum: choices, minimum = 1 }: any) =>
  samples[name] ?? choices?.[0] ?? { string: "x1", integer: minimum, boolean: true }[type as string];

/** One API's document, and a way to call its operations on the sample objects. */
export function readApi(file: string) {
  const document = JSON.parse(readFileSync(file, "utf8"));
  const operations = operationsOf(document);
  const find = (method: string, path: string) => operations.find((it) => it.method === method && it.path === path);
  const definitionOf = (schema: any) => document.definitions[(schema.items ?? schema).$ref.split("/").at(-1)];
  const bodySchemaOf = ({ parameters }: any) => parameters.find((it: any) => it.in === "body")?.schema;
  const attributesOf = (operation: any) => Object.entries<any>(definitionOf(bodySchemaOf(operation)).properties ?? {});
  const requiredOf = (operation: any) =>
    attributesOf(operation).filter(([, it]) => it["x-requiredPost"] || it["x-identifyingDirect"] || it["x-required"]);
  /** An object's own ids come from its definition, since a path parameter has no enum or range. */
  function idsOf(member: string): Record<string, string> {
    const { properties } = definitionOf(definitionOf(find("GET", member).responses[200].schema).properties.data);
    const keys = member.split("/").at(-1)!.match(/\w+/g)!;
    return Object.fromEntries(keys.map((key) => [key, sampleOf(key, properties[key])]));
  }
  return {
    operations,
    find,
    attributesOf,
    check: responseChecker(document),
    memberOf: (path: string) =>
      operations.find((it) => it.path.replace(/\/\{[^/]*$/, "") === path && it.path !== path).path,
    bodyOf: (operation: any) =>
      bodySchemaOf(operation) && Object.fromEntries(requiredOf(operation).map(([key, it]) => [key, sampleOf(key, it)])),
    idsOf,
    pathOf: (template: string) =>
      template.replace(/\{[^/]*/g, (segment, offset: number) =>
        Object.values(idsOf(template.slice(0, offset) + segment))
          .map(encodeURIComponent)
          .join(),
      ),
  };
}
